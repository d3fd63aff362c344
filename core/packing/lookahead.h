// The default strategy (derived; it has no proven ratio). Each round it solves the tightened LP of
// what remains, for rates y and prices on the rows, and takes the columns that fit in order of
//
//   y * gain / risk.
//
// A column's gain is its expected reward, less the price of what it is expected to use. Prices
// count for less as the rounds run out, and not at all in the last. Its risk is the chance that it
// uses what it reserves, weighted by price. Of two rivals for a row, the one with more gain for its
// risk should go first: this is Smith's rule, and for the pairs of one person it is the order of
// descending weight.
//
// A column that the LP favours, and that must wait for a result, keeps lesser ones off its rows,
// unless rounds are too scarce for that. Columns that are not rivals never wait for each other.
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/strategy.h"

namespace matchprobe::packing {

// The round is empty only if a pending result is worth waiting for.
absl::StatusOr<RoundPlan> Lookahead(const Turn& turn);

}  // namespace matchprobe::packing
