// The default strategy. It values each participant's later rounds by their star (stars.h), and
// picks the round that is best once those values are counted: a maximum-weight matching on
//
//   p w + g [ (1 - p) (V_u(T_u - 1 without e) + V_v(T_v - 1 without e))
//             - V_u(min(T_u, k - 1)) - V_v(min(T_v, k - 1)) ]
//
// with k rounds in view, T = min(t, k), and g just below 1, so that sooner wins a tie. In the last
// round that is p w. Easy parts of the graph (exact.h) are played exactly.
//
// It starts afresh each round, so a restart changes nothing. It has no ratio for the worst case;
// for any one pool, compare its simulated mean with `upper_bound`.
#pragma once

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

absl::StatusOr<Proposal> Lookahead(const Turn& turn);

}  // namespace matchprobe::pairing
