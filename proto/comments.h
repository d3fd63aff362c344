// The comments in the protos, which generated code lacks. Lines are joined within each paragraph.
#pragma once

#include <string>

#include "google/protobuf/descriptor.h"

namespace matchprobe {

std::string CommentOn(const google::protobuf::Descriptor& message);
std::string CommentOn(const google::protobuf::FieldDescriptor& field);
std::string CommentOn(const google::protobuf::EnumDescriptor& choices);
std::string CommentOn(const google::protobuf::EnumValueDescriptor& value);
std::string CommentOn(const google::protobuf::ServiceDescriptor& service);
std::string CommentOn(const google::protobuf::MethodDescriptor& method);

}  // namespace matchprobe
