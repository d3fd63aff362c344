// A page of one of a pool's lists. Those lists only grow, so a page token is simply a position, and
// paging neither skips nor repeats an entry while the pool changes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/ids.h"
#include "google/protobuf/repeated_field.h"
#include "status/macros.h"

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
    return FillFrom(
        entries,
        IdRange<Id>(std::clamp(start, ids.begin().index, ids.end().index), ids.end().index), keep,
        convert);
  }
  // The same for ids that ascend.
  template <typename Id, typename Message>
  std::string Fill(google::protobuf::RepeatedPtrField<Message>& entries, const std::vector<Id>& ids,
                   const auto& keep, const auto& convert) const {
    return FillFrom(entries,
                    std::span(std::ranges::lower_bound(ids, start, {}, Index<Id>), ids.end()), keep,
                    convert);
  }

 private:
  std::string FillFrom(auto& entries, const auto& ids, const auto& keep,
                       const auto& convert) const {
    constexpr size_t kFramingBytes = 4;
    size_t bytes = 0;
    for (const auto id : ids) {
      if (!keep(id)) continue;
      if (entries.size() == size || bytes >= kMaxBytes) return std::to_string(Index(id));
      bytes += (*entries.Add() = convert(id)).ByteSizeLong() + kFramingBytes;
    }
    return "";
  }
};

// The whole of a list that a capability of a pool gives in pages.
template <typename Capability, typename Request, typename Response>
absl::StatusOr<Response> EveryPage(const Capability& keeper, const Request& request,
                                   absl::Status (Capability::*list)(const Request&, const Page&,
                                                                    Response&) const,
                                   const std::string& pool_id = "") {
  Response whole;
  for (Page page{.pool_id = pool_id, .size = std::numeric_limits<int>::max()};;
       page.start = std::stoul(whole.next_page_token())) {
    RETURN_IF_ERROR((keeper.*list)(request, page, whole));
    if (whole.next_page_token().empty()) return whole;
  }
}

inline constexpr auto kKeepAll = [](auto /*id*/) { return true; };

}  // namespace matchprobe::server
