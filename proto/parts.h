// Splits a long message into parts that give the whole when merged in order with MergeFrom.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "google/protobuf/message.h"

namespace matchprobe {

inline constexpr size_t kPartBytes = size_t{1} << 20U;

// Lists are spread over parts of about `max_bytes`, wherever they are nested. An entry
// of a list is never split. There is always at least one part.
std::vector<std::unique_ptr<google::protobuf::Message>> SplitMessage(
    std::unique_ptr<google::protobuf::Message> whole, size_t max_bytes);

template <typename Message>
std::vector<Message> SplitIntoParts(Message whole, size_t max_bytes = kPartBytes) {
  std::vector<Message> parts;
  for (const auto& part : SplitMessage(std::make_unique<Message>(std::move(whole)), max_bytes)) {
    parts.push_back(std::move(static_cast<Message&>(*part)));
  }
  return parts;
}

}  // namespace matchprobe
