// The readers of the JSON files of markets and packing pools. These formats are our own, so a key
// that is not known is a mistake, and is refused. Ranges and references are for the server.
#pragma once

#include <array>

#include "absl/status/statusor.h"
#include "formats/trees/json_tree.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

// The keys at the top of each. One that is left out reads as an empty list.
inline constexpr std::array kMarketLists = {"items", "buyer_types", "interests"};
inline constexpr std::array kPackingLists = {"resources", "items"};

absl::StatusOr<v1::MarketContents> ReadMarketJson(const JsonValue& root);
absl::StatusOr<v1::PackingContents> ReadPackingJson(const JsonValue& root);

}  // namespace matchprobe::formats
