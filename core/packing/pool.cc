#include "core/packing/pool.h"

#include <algorithm>
#include <utility>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::packing {
namespace {

void Accumulate(Load& sum, Load part, int sign) {
  sum.used += sign * part.used;
  sum.reserved += sign * part.reserved;
}

}  // namespace

Usage CostOf(const Item& item, const Ending& ending, ResourceId resource) {
  Usage cost;
  if (ending.outcome == Outcome::kPending) {
    cost.units.reserved = 1;
    cost.patience.reserved = item.is_group;
  } else if (ending.result) {
    cost.units.used = std::ranges::binary_search(item.results[*ending.result].uses, resource);
    cost.patience.used = item.is_group && ending.result == kNoMatch;
  } else {
    cost.patience.used = std::ranges::binary_search(ending.absent, resource);
  }
  return cost;
}

absl::StatusOr<Pool> Pool::Create(const Settings& settings, const Contents& contents) {
  Pool pool{State()};
  RETURN_IF_ERROR(pool.SetSettings(settings).status());
  RETURN_IF_ERROR(pool.Add(contents).status());
  return pool;
}

Pool::Pool(State state) : state_(std::move(state)) {
  IndexNewcomers();
  for (const ProbeId id : state_.probes.ids()) Book(id, +1);
}

absl::StatusOr<ResourceId> Pool::FindResource(std::string_view id) const {
  const auto found = resource_index_.find(absl::string_view(id.data(), id.size()));
  if (found != resource_index_.end()) return found->second;
  return Error(reason::kResourceNotFound, Quote(id), " is not a resource of this pool");
}

absl::StatusOr<ItemId> Pool::FindItem(std::string_view id) const {
  const auto found = item_index_.find(absl::string_view(id.data(), id.size()));
  if (found != item_index_.end()) return found->second;
  return Error(reason::kItemNotFound, Quote(id), " is not an item of this pool");
}

std::optional<int> Pool::PatienceLeft(ResourceId id) const {
  const std::optional<int> own = state_.resources[id].patience;
  const std::optional<int> patience = own ? own : settings().default_patience;
  if (!patience) return std::nullopt;
  return std::max(0, *patience - usages_[id].patience.used);
}

ItemStatus Pool::StatusOf(ItemId id) const {
  using enum ItemStatus;
  if (const std::optional<ProbeId> probe = item_probes_[id].standing) {
    return OutcomeOf(*probe) == Outcome::kPending ? kPending : kDone;
  }
  const Item& item = state_.items[id];
  if (item.blocked) return kBlocked;
  ItemStatus status = kOpen;
  const auto need = [&](int left, Load load) {
    if (left <= load.reserved) status = std::max(status, left == 0 ? kShutOut : kHeldUp);
  };
  for (const auto& [resource, chance] : footprints_[id].uses) {
    need(UnitsLeft(resource), usages_[resource].units);
    const std::optional<int> patience = PatienceLeft(resource);
    if (item.is_group && patience) need(*patience, usages_[resource].patience);
  }
  return status;
}

std::optional<ProbeId> Pool::ProbeOf(ItemId id) const {
  const auto& [latest, standing] = item_probes_[id];
  return standing ? standing : latest;
}

void Pool::IndexNewcomers() {
  while (usages_.size() < state_.resources.size()) {
    const ResourceId id = usages_.Add({});
    resource_index_.emplace(state_.resources[id].id, id);
  }
  while (item_probes_.size() < state_.items.size()) {
    const ItemId id = item_probes_.Add({});
    item_index_.emplace(state_.items[id].id, id);
    footprints_.Add(packing::FootprintOf(state_.items[id]));
  }
}

void Pool::Book(ProbeId id, int sign) {
  const Probe& probe = state_.probes[id];
  const Item& item = state_.items[probe.item];
  const Ending& ending = probe.ending;
  for (const auto& [resource, chance] : footprints_[probe.item].uses) {
    const Usage cost = CostOf(item, ending, resource);
    Accumulate(usages_[resource].units, cost.units, sign);
    Accumulate(usages_[resource].patience, cost.patience, sign);
  }
  auto& [latest, standing] = item_probes_[probe.item];
  latest = std::max(latest.value_or(id), id);
  if (!IsCallOff(ending.outcome)) standing = sign > 0 ? std::optional(id) : std::nullopt;
  if (ending.outcome == Outcome::kPending) totals_.BookPending(sign);
  if (ending.outcome == Outcome::kSuccess) {
    totals_.BookMatch(item.results[*ending.result].weight, sign);
  }
}

}  // namespace matchprobe::packing
