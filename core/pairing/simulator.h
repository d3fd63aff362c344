// Plays a pool from its present state to its end, many times, by the rules and strategies that the
// live server uses.
//
// A probe counts as p w whatever its outcome, which has the mean that counting successes has, and
// less variance.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "core/pairing/pool.h"
#include "core/pairing/position.h"
#include "core/pairing/strategy.h"
#include "core/pairing/truth.h"
#include "core/simulation/comparison.h"

namespace matchprobe::pairing {

struct Experiment {
  std::vector<const Strategy*> strategies;
  int trials = 1;
  std::optional<Truth> truth;  // If set, every trial meets it, and real successes are counted.
};

absl::StatusOr<simulation::Comparison> Simulate(const Position& position,
                                                const Experiment& experiment,
                                                const simulation::Workers& workers);

}  // namespace matchprobe::pairing
