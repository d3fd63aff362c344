// Packing pools for tests: written out, or drawn from a seed.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "core/packing/planner.h"
#include "core/packing/pool.h"
#include "core/random.h"
#include "tests/support/pools.h"

namespace matchprobe::packing {

using testing::Between;
using testing::Must;

// Ids that outlive any entry.
inline std::string_view Letter(size_t i) {
  return std::string_view("abcdefghijklmnopqrstuvwxyz").substr(i, 1);
}

struct Spec {
  Contents contents;
  Settings settings = {.strategy = "lookahead"};

  Pool Build() const { return Must(Pool::Create(settings, contents)); }
};

inline ItemEntry Group(std::string_view id, std::vector<std::string_view> members, double p = 0.5,
                       double weight = 1) {
  return {.id = id, .group = GroupEntry{std::move(members), p, weight}};
}

inline RoundPlan Plan(const Pool& pool, const RoundRequest& request = {}) {
  return Must(PlanRound(pool, request, StopToken()));
}

inline ItemEntry RandomItem(Rng& rng, std::string_view id, int resource_count, bool is_group) {
  const auto draw_uses = [&](int least) {
    std::vector<std::string_view> uses(resource_count);
    for (int i = 0; i < resource_count; ++i) uses[i] = Letter(i);
    Shuffle(uses, rng);
    uses.resize(Between(rng, least, std::min(3, resource_count)));
    return uses;
  };
  const auto draw_share = [&] { return rng.Chance(0.2) ? Between(rng, 0, 1) : rng.Uniform(); };
  if (is_group)
    return {.id = id, .group = GroupEntry{draw_uses(1), draw_share(), 9 * rng.Uniform()}};
  ItemEntry item{id};
  double rest = 1;
  for (int i = Between(rng, 0, 2); i >= 0; --i) {
    const double p = i == 0 ? rest : rest * draw_share();
    rest -= p;
    item.outcomes.push_back({Letter(i), p, 9 * draw_share(), draw_uses(0)});
  }
  return item;
}

// It has groups, other items or both, and is limited in patience, rounds and probes or not.
inline Spec RandomSpec(Rng& rng, int max_resources, int max_items) {
  Spec spec;
  const int resource_count = Between(rng, 1, max_resources);
  const int max_capacity = Between(rng, 1, 3);
  for (int i = 0; i < resource_count; ++i) {
    spec.contents.resources.push_back({Letter(i), Between(rng, 1, max_capacity)});
    if (rng.Chance(0.6)) spec.contents.resources.back().patience = Between(rng, 1, 3);
  }
  const double groups = Between(rng, 0, 2) / 2.0;
  for (int i = Between(rng, max_items / 2, max_items) - 1; i >= 0; --i) {
    spec.contents.items.push_back(RandomItem(rng, Letter(i), resource_count, rng.Chance(groups)));
  }
  if (rng.Chance(0.2)) spec.settings.default_patience = Between(rng, 0, 2);
  if (rng.Chance(0.4)) spec.settings.max_rounds = Between(rng, 1, max_items);
  if (rng.Chance(0.3)) spec.settings.max_probes_per_round = Between(rng, 1, 2);
  spec.settings.continue_after_schedule = rng.Chance(0.2);
  return spec;
}

}  // namespace matchprobe::packing
