// Plays a pool from its present state to its end, many times, by the rules and strategies that the
// live server uses.
//
// In each trial, all strategies meet the same hidden outcomes. A probe counts as p w whatever its
// outcome, which has the mean that counting successes has, and less variance. The result depends on
// the pool's contents and seed, and not on the number of threads.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "core/pairing/pool.h"
#include "core/pairing/position.h"
#include "core/pairing/strategy.h"
#include "core/pairing/truth.h"
#include "core/simulation/trials.h"

namespace matchprobe::pairing {

struct Experiment {
  std::vector<const Strategy*> strategies;
  int trials = 1;
  std::optional<Truth> truth;  // If set, every trial meets it, and real successes are counted.
};

// Means over the trials, of what is added to the pool as it stands.
struct Performance {
  simulation::Estimate weight;
  double matches = 0;
  double probes = 0;
  double rounds = 0;
  std::optional<Guarantee> guarantee;
  IdVector<ParticipantId, double> match_chances;
};

struct Comparison {
  int trials = 0;  // Fewer than were asked for if the position's token fired.
  std::vector<Performance> performances;  // One for each strategy.
};

absl::StatusOr<Comparison> Simulate(const Position& position, const Experiment& experiment,
                                    const simulation::Workers& workers);

}  // namespace matchprobe::pairing
