// LP2 (section 2.2), which turns LP1's probe rates y into a set of edges worth probing:
//
//   maximise   sum of w_e p_e z_e
//   such that  the i likeliest edges at v have sum z <= ceil(their sum y)   for every v and i
//              sum of z_e <= k C                                            with both limits
//              0 <= z_e <= 1
//
// y itself is feasible, so LP2 is worth at least LP1. The paper prints x in place of y, with which
// that fails.
//
// The caps at a vertex are nested, so they form a chain of arcs and LP2 is a maximum-profit flow.
// That flow is integral on a two-sided graph. A general graph is solved on its two-sided double
// cover, which gives an optimum in halves. In a very large graph, only the edges that y uses take
// part; y is then still feasible, which is all that the proofs need.
#pragma once

#include <vector>

#include "core/pairing/graph.h"

namespace matchprobe::pairing {

// An optimum of LP2 as 2 z, so each value is 0, 1 or 2; never 1 on a two-sided graph.
IdVector<EdgeId, int> SolveLp2(const Graph& graph, const IdVector<EdgeId, double>& probe_rates);

// Edges that obey LP2's caps, ascending. They are worth all of LP2 on a two-sided graph, and at
// least two thirds of it on any other.
std::vector<EdgeId> RoundByPrefixCaps(const Graph& graph,
                                      const IdVector<EdgeId, double>& probe_rates);

}  // namespace matchprobe::pairing
