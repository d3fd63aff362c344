// A page of one of a pool's lists. Those lists only grow, so a page token is simply a position, and
// paging neither skips nor repeats an entry while the pool changes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "core/ids.h"
#include "google/protobuf/repeated_field.h"

namespace matchprobe::server {

struct Page {
  static constexpr int kDefaultSize = 1000;
  static constexpr size_t kMaxBytes = size_t{2} << 20U;

  std::string pool_id;  // For the names of the entries.
  size_t start = 0;
  int size = kDefaultSize;

  // Adds `convert(id)` for the ids that `keep` accepts, and returns the next page's token.
  template <typename Id, typename Message>
  std::string Fill(google::protobuf::RepeatedPtrField<Message>& entries, IdRange<Id> ids,
                   const auto& keep, const auto& convert) const {
    constexpr size_t kFramingBytes = 4;
    size_t bytes = 0;
    for (size_t i = std::max(start, ids.begin().index); i < ids.end().index; ++i) {
      if (!keep(static_cast<Id>(i))) continue;
      if (entries.size() == size || bytes >= kMaxBytes) return std::to_string(i);
      bytes += (*entries.Add() = convert(static_cast<Id>(i))).ByteSizeLong() + kFramingBytes;
    }
    return "";
  }
};

inline constexpr auto kKeepAll = [](auto /*id*/) { return true; };

}  // namespace matchprobe::server
