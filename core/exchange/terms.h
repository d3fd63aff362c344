// The one form in which every objective here is stated, be it a strategy's or a reduced cost.
//
// Each edge passes with probability p, earns `gain` if its transplant goes ahead, and earns `toll`
// for being tried at all. A transplant goes ahead if all the edges of its cycle pass, or all those
// of its chain up to it. So a route of edges e_1 ... e_k is worth
//
//   sum of toll_i  +  (p_1 ... p_k) sum of gain_i          as a cycle,
//   sum of toll_i  +  sum of (p_1 ... p_i) gain_i          as a chain.
#pragma once

#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "core/exchange/graph.h"

namespace matchprobe::exchange {

struct Term {
  double p = 1;
  double gain = 0;
  double toll = 0;
};

using Terms = IdVector<EdgeId, Term>;

// A chain from a source, or a cycle from its first vertex.
using Route = absl::InlinedVector<EdgeId, 4>;

// Under the first, a route is worth its expected weight, and under the second its weight.
Terms ExpectedWeights(const Graph& graph);
Terms SureWeights(const Graph& graph);

inline bool IsChain(const Graph& graph, const Route& route) {
  return graph[graph[route.front()].from].is_source();
}

// For each of the route's transplants, the chance that it goes ahead.
absl::InlinedVector<double, 6> Chances(const Graph& graph, const Terms& terms, const Route& route);

double Worth(const Graph& graph, const Terms& terms, const Route& route);
double Worth(const Graph& graph, const Terms& terms, std::span<const Route> routes);

// A typical size of the terms, above 0, against which tolerances are set.
double UnitOf(const Terms& terms);

}  // namespace matchprobe::exchange
