// Plays a packing pool from its present state to its end, many times, by the rules and strategies
// that the live server uses.
//
// A probe counts as its expected weight whatever its result, which has the mean that counting
// rewards has, and less variance. Its chance of a success counts as matches.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "core/packing/pool.h"
#include "core/packing/strategy.h"
#include "core/simulation/comparison.h"

namespace matchprobe::packing {

struct Experiment {
  std::vector<const Strategy*> strategies;
  int trials = 1;
};

absl::StatusOr<simulation::Comparison> Simulate(const Pool& pool, const Experiment& experiment,
                                                const simulation::Workers& workers,
                                                const StopToken& stop);

}  // namespace matchprobe::packing
