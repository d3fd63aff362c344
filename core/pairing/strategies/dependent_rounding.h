// Solve LP1, round y by the dependent rounding of Gandhi, Khuller, Parthasarathy and Srinivasan,
// colour the chosen edges into matchings, and probe those in random order. The ratio is 3 on a
// two-sided graph. On any other, each vertex first takes a random side and only the edges that
// cross are kept, for a ratio of 4.
#pragma once

#include <vector>

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

// Takes each edge with probability y, and at each vertex the floor or the ceiling of its sum of y.
// The edges with y > 0 must be two-sided. Returns those taken, ascending.
std::vector<EdgeId> RoundDependently(const Graph& graph, IdVector<EdgeId, double> y, Rng& rng);

absl::Status CheckDependentRounding(const Position& position);
absl::StatusOr<Proposal> DependentRounding(const Turn& turn);

}  // namespace matchprobe::pairing
