// Checks what an operator states, and lays the fields that it sets over what the pool has.
#pragma once

#include "absl/status/statusor.h"
#include "core/market/changes.h"
#include "core/market/pool.h"

namespace matchprobe::market {

absl::StatusOr<Item> Overlay(Item item, const ItemEntry& entry);
absl::StatusOr<Item> Overlay(Item item, Units units, const ItemUpdate& update);
absl::StatusOr<BuyerType> Overlay(BuyerType type, const TypeEntry& entry);
absl::StatusOr<Interest> Overlay(Interest interest, const InterestEntry& entry);

// As messages name them.
std::string NameOf(const ItemEntry& entry);
std::string NameOf(const ItemUpdate& update);
std::string NameOf(const TypeEntry& entry);
std::string NameOf(const InterestEntry& entry);

}  // namespace matchprobe::market
