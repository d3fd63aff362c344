// Maximum-weight matching in a general graph, with an optional cap on the number of edges.
//
// The best weight is concave in the number of edges, so some price per edge makes the cap hold by
// itself. A secant search finds that price in about ten uncapped matchings. Where the size jumps
// past the cap, the two matchings on either side differ by augmenting paths, and the best of those
// fill the gap exactly.
#pragma once

#include <optional>
#include <vector>

#include "core/stop_token.h"

namespace matchprobe::solver {

struct WeightedEdge {
  int u;
  int v;
  double weight;
};

// The positions in `edges` of the matching, ascending. Edges of weight 0 or less are never taken.
// Weights are rounded up to multiples of 2^-55 of the largest. If the token stops a large
// search, the matching is the greedy one.
std::vector<int> MaxWeightMatching(int vertex_count, const std::vector<WeightedEdge>& edges,
                                   std::optional<int> max_size = std::nullopt,
                                   const StopToken& stop = StopToken());

}  // namespace matchprobe::solver
