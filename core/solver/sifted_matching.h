// A maximum-weight matching of a large graph, from a few of its edges.
//
// The blossom algorithm slows down with every edge, though few have any chance. So it is given
// only those that the prices of the fractional matching leave near to breaking even. Its duals then
// either prove the matching best in the whole graph, or name the edges to add for another go.
#pragma once

#include <optional>
#include <vector>

#include "core/solver/lemon.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

// The positions in `edges`, ascending; or none if the token stopped it. Weights are above 0.
std::optional<std::vector<int>> SiftedMatching(int vertex_count,
                                               const std::vector<IntegerEdge>& edges,
                                               const StopToken& stop);

}  // namespace matchprobe::solver
