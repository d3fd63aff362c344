// Protobuf's lists, of messages and of a message's fields, under shorter names.
#pragma once

#include <vector>

#include "google/protobuf/message.h"
#include "google/protobuf/repeated_ptr_field.h"

namespace matchprobe {

template <typename Message>
using List = google::protobuf::RepeatedPtrField<Message>;

template <typename Message>
List<Message> ListOf(const Message& only) {
  List<Message> list;
  *list.Add() = only;
  return list;
}

// Those that are set.
inline std::vector<const google::protobuf::FieldDescriptor*> FieldsOf(
    const google::protobuf::Message& message) {
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  message.GetReflection()->ListFields(message, &fields);
  return fields;
}

}  // namespace matchprobe
