#include "core/packing/footprint.h"

#include <algorithm>
#include <map>
#include <span>

namespace matchprobe::packing {

Footprint FootprintOf(const Item& item) {
  Footprint footprint;
  std::map<ResourceId, double> chances;
  std::vector<std::span<const ResourceId>> sets;
  for (const ResultId id : item.results.ids()) {
    const Result& result = item.results[id];
    footprint.expected_weight += result.probability * result.weight;
    if (item.OutcomeOf(id) == Outcome::kSuccess) footprint.success_chance += result.probability;
    for (const ResourceId resource : result.uses) chances[resource] += result.probability;
    sets.emplace_back(result.uses);
  }
  for (const auto& [resource, chance] : chances) {
    footprint.uses.push_back({resource, std::min(chance, 1.0)});
  }
  std::ranges::sort(sets, {}, std::ranges::size);
  for (size_t i = 1; i < sets.size(); ++i) {
    footprint.is_nested &= std::ranges::includes(sets[i], sets[i - 1]);
  }
  return footprint;
}

}  // namespace matchprobe::packing
