// The most weight that any strategy can expect to add to an exchange pool, over all its remaining
// rounds. Let x_e be the chance that edge e's transplant ever goes ahead. Whatever the strategy,
//
//   - x_e <= p_e;
//   - a vertex has one arc into it crossmatched in each round that it is tried, so it receives no
//     more often than one of its t likeliest arcs passes, where t is its rounds or its patience;
//   - the same goes for giving, and it gives no more often than it receives or is a source.
//
// `lp_bound` is the most weight under these: the paper's programme, on arcs. Unless bridge donors
// join chains together, x is also a mix of routes within the caps, which gives a second bound.
//
// With one round left, the bounds are those of that round, and a pool of two-way swaps has those of
// a pairing pool. Neither is so while a result that matters may still come.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/position.h"
#include "core/proofs.h"

namespace matchprobe::exchange {

absl::StatusOr<Bounds> ProveBounds(const Position& position);

}  // namespace matchprobe::exchange
