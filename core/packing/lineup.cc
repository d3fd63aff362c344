#include "core/packing/lineup.h"

#include "status/reason.h"

namespace matchprobe::packing {

absl::Status Lineup::Add(ItemId id) {
  const Item& item = pool_[id];
  const auto refuse = [&](const auto&... cause) {
    return Error(reason::kItemUnavailable, "item ", Quote(item.id), cause...);
  };
  const ItemStatus status = pool_.StatusOf(id);
  if (status == ItemStatus::kBlocked) return refuse(" is blocked; unblock it first");
  if (status == ItemStatus::kPending || status == ItemStatus::kDone) {
    return refuse(" has already started, as probe ", ProbeLabel(*pool_.ProbeOf(id)));
  }
  if (items_.contains(id)) return refuse(" is in the round twice");
  const std::vector<Footprint::Use>& uses = pool_.FootprintOf(id).uses;
  for (const auto& [resource, chance] : uses) {
    if (const char* obstacle = Obstacle(resource, item.is_group)) {
      return refuse(" cannot start: ", Quote(pool_[resource].id), obstacle);
    }
  }

  items_.insert(id);
  for (const auto& [resource, chance] : uses) {
    Claim& claim = claims_[resource];
    ++claim.units;
    if (item.is_group) ++claim.patience;
  }
  return absl::OkStatus();
}

const char* Lineup::Obstacle(ResourceId id, bool for_group) {
  const Usage& usage = pool_.UsageOf(id);
  const Claim& claim = claims_[id];
  const int units = pool_.UnitsLeft(id);
  const std::optional<int> patience = for_group ? pool_.PatienceLeft(id) : std::nullopt;
  if (units == 0) return " has no capacity left";
  if (patience == 0) return " has no patience left";
  if (units <= usage.units.reserved + claim.units) {
    return " has all its capacity reserved by other probes; report their outcomes first";
  }
  if (patience && *patience <= usage.patience.reserved + claim.patience) {
    return " has all its patience at stake in other probes; report their outcomes first";
  }
  return nullptr;
}

}  // namespace matchprobe::packing
