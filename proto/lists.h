// Protobuf's lists of messages, under a shorter name.
#pragma once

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

}  // namespace matchprobe
