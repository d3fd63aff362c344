// The algorithm of section 2.1, carried over to packing (derived). Solve the LP, take the columns
// in random order, and start each one whose rows all have a unit left with chance y / alpha.
//
// Let a column's turn come at a uniform time x in [0, 1]. By Markov's inequality, each of its k
// rows is then used up with chance at most x / alpha. So it can start with chance at least
// 1 - k x / alpha; and if every column's results are ordered by inclusion, by the FKG inequality,
// at least (1 - x / alpha)^k. Integrating gives the ratios: 2k at alpha = k, and k + 1 at
// alpha = 1. These are the defaults.
//
// The coins are tossed ahead, which gives a schedule. A round holds every item of it whose turn no
// pending result can change, so the same items start as if each had a round of its own.
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/strategy.h"

namespace matchprobe::packing {

absl::StatusOr<RoundPlan> Paper(const Turn& turn);

}  // namespace matchprobe::packing
