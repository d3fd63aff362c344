// The default strategy. It values each participant's later rounds by their star, and picks the
// round that is best once those values are counted: a maximum-weight matching on the scores of
// appraiser.h. Easy parts of the graph (exact.h) are played exactly.
//
// The stars' values add up to an upper bound, so they overrate waiting, and most of all where there
// is little to gain by it. In a small pool, or one that is short of tables, their round is
// therefore issued only if it beats that of `max-weight` in rollouts.
//
// It starts afresh each round, so a restart changes nothing. It has no ratio for the worst case;
// for any one pool, compare its simulated mean with `upper_bound`.
#pragma once

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

absl::StatusOr<Proposal> Lookahead(const Turn& turn);

}  // namespace matchprobe::pairing
