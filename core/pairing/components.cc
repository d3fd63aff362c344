#include "core/pairing/components.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace matchprobe::pairing {

Subgraph Restrict(const Graph& graph, std::span<const EdgeId> edges) {
  std::vector<VertexId> ends;
  IdVector<VertexId, VertexId> numbers;  // A table pays only for a large share of the graph.
  if (edges.size() * 8 < graph.vertices().size()) {
    for (const EdgeId e : edges) ends.insert(ends.end(), {graph[e].u, graph[e].v});
    std::ranges::sort(ends);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  } else {
    IdVector<VertexId, bool> is_end(graph.vertices().size());
    for (const EdgeId e : edges) is_end[graph[e].u] = is_end[graph[e].v] = true;
    for (const VertexId v : is_end.ids()) {
      numbers.Add(static_cast<VertexId>(ends.size()));
      if (is_end[v]) ends.push_back(v);
    }
  }
  const auto renumber = [&](VertexId v) {
    if (!numbers.empty()) return numbers[v];
    return static_cast<VertexId>(std::ranges::lower_bound(ends, v) - ends.begin());
  };

  IdVector<VertexId, Vertex> kept_vertices;
  for (const VertexId v : ends) kept_vertices.Add(graph[v]);
  IdVector<EdgeId, Edge> kept_edges;
  kept_edges.Reserve(edges.size());
  for (const EdgeId e : edges) {
    const Edge& edge = graph[e];
    kept_edges.Add({renumber(edge.u), renumber(edge.v), edge.p, edge.w, edge.pair});
  }
  return {Graph(std::move(kept_vertices), std::move(kept_edges), graph.limits()),
          IdVector<EdgeId, EdgeId>(std::vector(edges.begin(), edges.end()))};
}

bool TablesAreScarce(const Graph& graph) {
  const auto [rounds, per_round] = graph.limits();
  return rounds && per_round && std::cmp_less(*per_round, graph.vertices().size() / 2);
}

std::vector<std::vector<EdgeId>> IndependentParts(const Graph& graph) {
  const bool are_tied = TablesAreScarce(graph);
  IdVector<VertexId, std::optional<size_t>> part_of(graph.vertices().size());
  std::vector<std::vector<EdgeId>> parts;
  std::vector<VertexId> frontier;
  for (const EdgeId e : graph.edges().ids()) {
    const VertexId root = graph[e].u;
    if (!part_of[root]) {
      if (parts.empty() || !are_tied) parts.emplace_back();
      part_of[root] = parts.size() - 1;
      frontier.push_back(root);
    }
    while (!frontier.empty()) {
      const VertexId u = frontier.back();
      frontier.pop_back();
      for (const EdgeId f : graph.Incident(u)) {
        const VertexId v = graph[f].Other(u);
        if (!std::exchange(part_of[v], part_of[root])) frontier.push_back(v);
      }
    }
    parts[part_of[root].value()].push_back(e);
  }
  return parts;
}

}  // namespace matchprobe::pairing
