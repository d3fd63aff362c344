#include "core/pairing/strategy.h"

#include <array>
#include <string>

#include "core/named.h"
#include "core/pairing/pool.h"
#include "core/pairing/strategies/dependent_rounding.h"
#include "core/pairing/strategies/lookahead.h"
#include "core/pairing/strategies/max_weight.h"
#include "core/pairing/strategies/one_at_a_time.h"
#include "core/pairing/strategies/optimal.h"
#include "core/pairing/strategies/round_color_probe.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

// The first is the default.
constexpr std::array kStrategies = {
    Strategy{.name = "lookahead",
             .summary = "The best round once each person's later chances are counted.",
             .pace = Pace::kAdaptive,
             .is_random = false,
             .propose = Lookahead},
    Strategy{.name = "max-weight",
             .summary = "The most expected weight in each round, with no thought for later ones.",
             .pace = Pace::kAdaptive,
             .is_random = false,
             .propose = MaxWeight},
    Strategy{.name = "round-color-probe",
             .summary = "Fixes all rounds ahead from the LP, with a proven ratio.",
             .pace = Pace::kScheduled,
             .is_random = true,
             .propose = RoundColorProbe},
    Strategy{.name = "dependent-rounding",
             .summary = "Fixes all rounds ahead by rounding the LP at random; ratio 3 or 4.",
             .pace = Pace::kScheduled,
             .is_random = true,
             .propose = DependentRounding,
             .check = CheckDependentRounding},
    Strategy{.name = "random-order",
             .summary = "One probe at a time, in random order, at the LP's rates over alpha.",
             .pace = Pace::kOneAtATime,
             .is_random = true,
             .propose = RandomOrder},
    Strategy{.name = "edge-probe",
             .summary = "One probe at a time: the pairs of round-color-probe, in random order.",
             .pace = Pace::kOneAtATime,
             .is_random = true,
             .propose = EdgeProbe},
    Strategy{.name = "greedy",
             .summary = "One probe at a time, likeliest first; ratio 2 if weights are equal.",
             .pace = Pace::kOneAtATime,
             .is_random = false,
             .propose = Greedy},
    Strategy{.name = "hybrid",
             .summary = "One probe at a time: greedy for likely pairs, then edge-probe.",
             .pace = Pace::kOneAtATime,
             .is_random = true,
             .propose = Hybrid},
    Strategy{.name = "optimal",
             .summary = "The best strategy that there is, for tiny pools.",
             .pace = Pace::kAdaptive,
             .is_random = false,
             .propose = Optimal,
             .check = CheckOptimal},
};

}  // namespace

std::span<const Strategy> Strategies() { return kStrategies; }

const Strategy& DefaultStrategy() { return kStrategies.front(); }

absl::StatusOr<const Strategy*> FindStrategy(std::string_view name) {
  return FindNamed(kStrategies, name);
}

absl::Status CheckServes(const Strategy& strategy, const Position& position) {
  if (strategy.pace == Pace::kOneAtATime && position.pool().settings().max_rounds) {
    return Error(reason::kStrategyUnsuitable, strategy.name,
                 " issues one probe at a time, so it cannot serve a pool with a limit on rounds; "
                 "remove the limit, or choose ",
                 DefaultStrategy().name, " or round-color-probe");
  }
  return strategy.check == nullptr ? absl::OkStatus() : strategy.check(position);
}

}  // namespace matchprobe::pairing
