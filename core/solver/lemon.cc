#include "core/solver/lemon.h"

#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace matchprobe::solver {

using lemon::SmartDigraph;
using lemon::SmartGraph;

std::vector<int> BlossomMatching(int vertex_count, const std::vector<IntegerEdge>& edges) {
  SmartGraph graph;
  for (int i = 0; i < vertex_count; ++i) graph.addNode();
  for (const IntegerEdge& edge : edges) {
    graph.addEdge(SmartGraph::nodeFromId(edge.u), SmartGraph::nodeFromId(edge.v));
  }
  const int edge_count = graph.edgeNum();
  SmartGraph::EdgeMap<int64_t> weights(graph);
  for (int i = 0; i < edge_count; ++i) weights[SmartGraph::edgeFromId(i)] = edges[i].weight;

  lemon::MaxWeightedMatching<SmartGraph, SmartGraph::EdgeMap<int64_t>> blossom(graph, weights);
  blossom.run();

  std::vector<int> matching;
  for (int i = 0; i < edge_count; ++i) {
    if (blossom.matching(SmartGraph::edgeFromId(i))) matching.push_back(i);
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
