// Market pools for tests.
#pragma once

#include <array>
#include <string_view>

#include "core/market/pool.h"
#include "core/market/strategy.h"
#include "core/random.h"
#include "tests/support/status_matchers.h"

namespace matchprobe::market {

inline constexpr std::array<std::string_view, 8> kNames = {"a", "b", "c", "d", "e", "f", "g", "h"};

inline void Reguide(Pool& pool) {
  testing::Must(pool.SetGuide(testing::Must(MakeGuide(pool, StopToken()))));
}

inline Pool Guided(const Contents& contents, const Settings& settings = {.strategy = "lookahead"}) {
  Pool pool = testing::Must(Pool::Create(settings, {}, contents));
  Reguide(pool);
  return pool;
}

inline absl::StatusOr<Effect> Answer(Pool& pool, ProbeId offer, Outcome outcome) {
  return pool.Record(std::array{Verdict{offer, outcome}});
}

// Expected arrivals are multiples of a half, up to `most_arrivals` for each type.
inline Contents RandomMarket(Rng& rng, size_t items, size_t types, int most_arrivals) {
  Contents contents;
  for (size_t a = 0; a < items; ++a) {
    contents.items.push_back({kNames[a], 1 + static_cast<int>(rng.Below(2))});
  }
  for (size_t b = 0; b < types; ++b) {
    TypeEntry type{kNames[b], static_cast<double>(rng.Below(2 * most_arrivals + 1)) / 2};
    if (rng.Chance(0.7)) type.patience = 1 + rng.Below(3);
    contents.buyer_types.push_back(type);
    for (size_t a = 0; a < items; ++a) {
      if (rng.Chance(0.2)) continue;
      const double p = rng.Chance(0.2) ? static_cast<double>(rng.Below(2)) : rng.Uniform();
      contents.interests.push_back(
          {type.id, kNames[a], p, rng.Chance(0.2) ? 1 : 10 * rng.Uniform()});
    }
  }
  return contents;
}

}  // namespace matchprobe::market
