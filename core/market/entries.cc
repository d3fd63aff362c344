#include "core/market/entries.h"

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::market {

absl::StatusOr<Item> Overlay(Item item, const ItemEntry& entry) {
  RETURN_IF_ERROR(At("id", CheckId(entry.id)));
  if (entry.stock < 0 || entry.stock > kMaxCount) {
    return At("stock", Error(reason::kInvalidValue, "stock must be from 0 to ", kMaxCount, ", not ",
                             entry.stock));
  }
  item.id = entry.id;
  item.stock = static_cast<int>(entry.stock);
  return item;
}

absl::StatusOr<Item> Overlay(Item item, Units units, const ItemUpdate& update) {
  item.withdrawn = update.withdrawn.value_or(item.withdrawn);
  const int spare = item.stock - units.sold - (item.withdrawn ? 0 : units.held);
  if (update.restock < -spare) {
    return At("restock", Error(reason::kItemUnavailable, NameOf(update), " has ", spare,
                               " neither sold nor held; take away no more than that"));
  }
  if (update.restock > kMaxCount - item.stock) {
    return At("restock", Error(reason::kInvalidValue, "stock cannot rise above ", kMaxCount));
  }
  item.stock += static_cast<int>(update.restock);
  return item;
}

absl::StatusOr<BuyerType> Overlay(BuyerType type, const TypeEntry& entry) {
  RETURN_IF_ERROR(At("id", CheckId(entry.id)));
  RETURN_IF_ERROR(At("patience", CheckPatience(entry.patience)));
  if (entry.patience && entry.clear_patience) {
    return At("patience", Error(reason::kInvalidValue, "set patience or clear it, not both"));
  }
  type.id = entry.id;
  type.expected_arrivals = entry.expected_arrivals.value_or(type.expected_arrivals);
  if (!(type.expected_arrivals >= 0 && type.expected_arrivals <= kMaxCount)) {
    return At("expected_arrivals", Error(reason::kInvalidValue, "arrivals must be from 0 to ",
                                         kMaxCount, ", not ", type.expected_arrivals));
  }
  if (entry.patience || entry.clear_patience) type.patience = entry.patience;
  return type;
}

absl::StatusOr<Interest> Overlay(Interest interest, const InterestEntry& entry) {
  interest.probability = entry.probability.value_or(interest.probability);
  interest.weight = entry.weight.value_or(interest.weight);
  RETURN_IF_ERROR(At("probability", CheckProbability(interest.probability)));
  RETURN_IF_ERROR(At("weight", CheckWeight(interest.weight)));
  return interest;
}

std::string NameOf(const ItemEntry& entry) { return "item " + Quote(entry.id); }
std::string NameOf(const ItemUpdate& update) { return "item " + Quote(update.id); }
std::string NameOf(const TypeEntry& entry) { return "buyer type " + Quote(entry.id); }
std::string NameOf(const InterestEntry& entry) {
  return absl::StrCat("the interest of ", Quote(entry.buyer_type), " in ", Quote(entry.item));
}

}  // namespace matchprobe::market
