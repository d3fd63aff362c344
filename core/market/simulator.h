// Plays a market pool from its present state to its last expected arrival, many times, by the rules
// and strategies that the live server uses. The visits under way are finished first. Then buyers
// come one at a time, and answer every offer.
//
// An offer counts as its expected weight whatever the answer, which has the mean that counting
// sales has, and less variance.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "core/market/strategy.h"
#include "core/simulation/comparison.h"

namespace matchprobe::market {

// A trial keeps all its buyers and offers in memory.
inline constexpr int kMaxSimulatedArrivals = 1'000'000;

struct Experiment {
  std::vector<const Strategy*> strategies;
  int trials = 1;
};

// The pool's own strategy plays by the pool's guide, if it has one, and the others by new ones. In
// the result, matches are sales and probes are offers; there are no rounds or match chances.
absl::StatusOr<simulation::Comparison> Simulate(const Pool& pool, const Experiment& experiment,
                                                const simulation::Workers& workers,
                                                const StopToken& stop);

}  // namespace matchprobe::market
