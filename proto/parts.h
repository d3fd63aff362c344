// Splits a long message into parts that give the whole when merged in order with MergeFrom.
#pragma once

#include <google/protobuf/message.h>

#include <cstddef>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace matchprobe {

inline constexpr size_t kPartBytes = size_t{1} << 20U;

using OnPart = absl::FunctionRef<absl::Status(google::protobuf::Message&)>;

// Lists are spread over parts of about `max_bytes`, wherever they are nested. An entry of a list is
// never split. There is always at least one part, and only one exists at a time. Stops at the first
// error of `on_part`.
absl::Status SplitMessage(const google::protobuf::Message& whole, size_t max_bytes, OnPart on_part);

template <typename Message>
absl::Status ForEachPart(const Message& whole, const auto& on_part, size_t max_bytes = kPartBytes) {
  return SplitMessage(whole, max_bytes, [&](google::protobuf::Message& part) {
    return on_part(static_cast<Message&>(part));
  });
}

}  // namespace matchprobe
