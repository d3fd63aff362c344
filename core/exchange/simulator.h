// Plays an exchange pool from its present state to its end, many times, by the rules and strategies
// that the live server uses. Every arc of a probe is crossmatched, also beyond a failure.
//
// A probe counts as its expected weight whatever its results, which has the mean that counting
// transplants has, and less variance.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/exchange/pool.h"
#include "core/exchange/position.h"
#include "core/exchange/strategy.h"
#include "core/simulation/comparison.h"

namespace matchprobe::exchange {

// Whether each arc would pass.
using Truth = IdVector<ArcId, bool>;

// Unless `others_pass`, the reports must cover every arc without a result that is open or in a
// pending probe.
absl::StatusOr<Truth> ResolveTruth(const Pool& pool, std::span<const Report> reports,
                                   bool others_pass);

// Gives every arc of the pending probes its result. An arc that the truth lacks has luck's.
absl::Status RunCrossmatches(Pool& pool, const std::optional<Truth>& truth, simulation::Luck luck);

struct Experiment {
  std::vector<const Strategy*> strategies;
  int trials = 1;
  std::optional<Truth> truth;  // If set, every trial meets it, and real transplants are counted.
};

absl::StatusOr<simulation::Comparison> Simulate(const Position& position,
                                                const Experiment& experiment,
                                                const simulation::Workers& workers);

}  // namespace matchprobe::exchange
