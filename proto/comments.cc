#include "proto/comments.h"

#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/unknown_field_set.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace matchprobe {

std::string ProtosWithComments();  // A FileDescriptorSet, which the build writes.

namespace {

using File = google::protobuf::FileDescriptorProto;

// Of a message's fields, an enum's values and a service's methods alike.
constexpr int kMembers = 2;

// The command line wants one file at every start, so the others are left unparsed.
File ParseFile(const std::string& name) {
  File named;
  named.set_name(name);
  const std::string opening = named.SerializeAsString();
  google::protobuf::UnknownFieldSet files;
  files.ParseFromString(ProtosWithComments());
  for (int i = 0; i < files.field_count(); ++i) {
    const std::string& bytes = files.field(i).length_delimited();
    if (bytes.starts_with(opening)) named.ParseFromString(bytes);
  }
  return named;
}

// Our protos nest no definitions.
std::string CommentAt(const google::protobuf::FileDescriptor& file,
                      std::initializer_list<int> path) {
  static std::mutex mutex;
  static std::map<std::string, File> parsed;
  const std::lock_guard lock(mutex);
  if (!parsed.contains(file.name())) parsed[file.name()] = ParseFile(file.name());
  for (const auto& place : parsed[file.name()].source_code_info().location()) {
    if (!std::ranges::equal(place.path(), path)) continue;
    return std::string(absl::StripAsciiWhitespace(
        absl::StrReplaceAll(place.leading_comments(), {{"\n\n ", "\n\n"}, {"\n ", " "}})));
  }
  return "";
}

}  // namespace

std::string CommentOn(const google::protobuf::Descriptor& message) {
  return CommentAt(*message.file(), {File::kMessageTypeFieldNumber, message.index()});
}

std::string CommentOn(const google::protobuf::FieldDescriptor& field) {
  return CommentAt(*field.file(), {File::kMessageTypeFieldNumber, field.containing_type()->index(),
                                   kMembers, field.index()});
}

std::string CommentOn(const google::protobuf::EnumDescriptor& choices) {
  return CommentAt(*choices.file(), {File::kEnumTypeFieldNumber, choices.index()});
}

std::string CommentOn(const google::protobuf::EnumValueDescriptor& value) {
  return CommentAt(*value.file(),
                   {File::kEnumTypeFieldNumber, value.type()->index(), kMembers, value.index()});
}

std::string CommentOn(const google::protobuf::ServiceDescriptor& service) {
  return CommentAt(*service.file(), {File::kServiceFieldNumber, service.index()});
}

std::string CommentOn(const google::protobuf::MethodDescriptor& method) {
  return CommentAt(*method.file(), {File::kServiceFieldNumber, method.service()->index(), kMembers,
                                    method.index()});
}

}  // namespace matchprobe
