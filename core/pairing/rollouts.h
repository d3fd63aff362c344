// Says what a round is worth by playing on from it, many times (derived).
//
// The later rounds are greedy: each takes the pairs in order of expected weight, as far as they
// fit. That is real play, so unlike a star it never counts on a partner or a table that will be
// gone. A probe counts as p w whatever its outcome, which has the same mean and less noise. One bit
// of a word stands for each play, so 64 of them cost about as much as one.
#pragma once

#include <vector>

#include "core/pairing/graph.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

// For each of the first rounds, what each edge then wins on average. All meet the same outcomes,
// which depend on the graph alone. It looks at about `work` edges for each first
// round, but makes from 64 to 4,096 plays.
std::vector<IdVector<EdgeId, double>> RollOut(const Graph& graph, const Matchings& first_rounds,
                                              size_t work, const StopToken& stop);

}  // namespace matchprobe::pairing
