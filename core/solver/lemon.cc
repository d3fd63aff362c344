#include "core/solver/lemon.h"

#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace matchprobe::solver {

using lemon::SmartDigraph;
using lemon::SmartGraph;

namespace {

struct Stopped {};

// LEMON has no hook for stopping, but it reads weights all the time, and cleans up after a throw.
class Weights {
 public:
  using Key = SmartGraph::Edge;
  using Value = int64_t;

  Weights(const std::vector<IntegerEdge>& edges, const std::function<bool()>& should_stop)
      : edges_(edges), should_stop_(should_stop) {}

  Value operator[](Key edge) const {
    constexpr size_t kReadsBetweenPolls = size_t{1} << 18U;
    if (++reads_ % kReadsBetweenPolls == 0 && should_stop_()) throw Stopped();
    return edges_[SmartGraph::id(edge)].weight;
  }

 private:
  const std::vector<IntegerEdge>& edges_;
  const std::function<bool()>& should_stop_;
  mutable size_t reads_ = 0;
};

}  // namespace

std::optional<Matching> BlossomMatching(int vertex_count, const std::vector<IntegerEdge>& edges,
                                        const std::function<bool()>& should_stop) {
  SmartGraph graph;
  for (int i = 0; i < vertex_count; ++i) graph.addNode();
  for (const IntegerEdge& edge : edges) {
    graph.addEdge(SmartGraph::nodeFromId(edge.u), SmartGraph::nodeFromId(edge.v));
  }
  const Weights weights(edges, should_stop);
  lemon::MaxWeightedMatching<SmartGraph, Weights> blossom(graph, weights);
  try {
    blossom.run();
  } catch (const Stopped&) {
    return std::nullopt;
  }

  Matching matching;
  for (int i = 0; i < graph.edgeNum(); ++i) {
    if (blossom.matching(SmartGraph::edgeFromId(i))) matching.edges.push_back(i);
  }
  static_assert(decltype(blossom)::dualScale == 4);
  for (int i = 0; i < vertex_count; ++i) {
    matching.duals.push_back(blossom.nodeValue(SmartGraph::nodeFromId(i)));
  }
  return matching;
}

std::vector<int64_t> MaxProfitCirculation(int node_count, const std::vector<Arc>& arcs) {
  SmartDigraph graph;
  for (int i = 0; i < node_count; ++i) graph.addNode();
  for (const Arc& arc : arcs) {
    graph.addArc(SmartDigraph::nodeFromId(arc.from), SmartDigraph::nodeFromId(arc.to));
  }
  const int arc_count = graph.arcNum();
  SmartDigraph::ArcMap<int64_t> capacities(graph);
  SmartDigraph::ArcMap<int64_t> costs(graph);
  for (int i = 0; i < arc_count; ++i) {
    capacities[SmartDigraph::arcFromId(i)] = arcs[i].capacity;
    costs[SmartDigraph::arcFromId(i)] = -arcs[i].profit;
  }

  // The zero flow is feasible and every capacity is finite, so there is always an optimum.
  lemon::NetworkSimplex<SmartDigraph, int64_t, int64_t> simplex(graph);
  simplex.upperMap(capacities).costMap(costs).run();

  std::vector<int64_t> flows(arcs.size());
  for (int i = 0; i < arc_count; ++i) flows[i] = simplex.flow(SmartDigraph::arcFromId(i));
  return flows;
}

}  // namespace matchprobe::solver
