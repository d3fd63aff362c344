#include "core/exchange/reach.h"

#include <algorithm>

#include "core/exchange/ordered.h"
#include "core/exchange/search.h"

namespace matchprobe::exchange {

namespace {

std::optional<VertexId> VertexOf(const Graph& graph, ParticipantId recipient) {
  const auto found = std::ranges::find(graph.vertices(), recipient, &Vertex::recipient);
  if (found == graph.vertices().end()) return std::nullopt;
  return static_cast<VertexId>(found - graph.vertices().begin());
}

// The vertices that are at most `steps` edges from one of `starts`, without passing through
// `avoided`.
IdVector<VertexId, bool> Within(const Graph& graph, std::vector<VertexId> starts, int steps,
                                VertexId avoided) {
  IdVector<VertexId, bool> is_reached(graph.vertices().size());
  for (const VertexId v : starts) is_reached[v] = steps >= 0;
  for (; steps > 0; --steps) {
    for (const VertexId v : std::exchange(starts, {})) {
      for (const EdgeId e : graph.Out(v)) {
        if (graph[e].to == avoided || is_reached[graph[e].to]) continue;
        is_reached[starts.emplace_back(graph[e].to)] = true;
      }
    }
  }
  return is_reached;
}

}  // namespace

std::vector<ArcId> UsableArcs(const Graph& graph, ParticipantId recipient) {
  std::vector<ArcId> arcs;
  const std::optional<VertexId> v = VertexOf(graph, recipient);
  if (!v) return arcs;
  std::vector<VertexId> sources;
  for (const VertexId u : graph.vertices().ids()) {
    if (graph[u].supply > 0 && u != *v) sources.push_back(u);
  }
  const auto in_a_cycle = Within(graph, {*v}, graph.caps().cycle - 1, *v);
  const auto in_a_chain = Within(graph, sources, graph.caps().chain - 1, *v);
  for (const EdgeId e : graph.In(*v)) {
    if (in_a_cycle[graph[e].from] || in_a_chain[graph[e].from]) arcs.push_back(graph[e].arc);
  }
  return arcs;
}

std::vector<Exchange> ExchangesWith(const Graph& graph, ParticipantId recipient, size_t count,
                                    const StopToken& stop) {
  std::vector<Exchange> exchanges;
  const std::optional<VertexId> v = VertexOf(graph, recipient);
  if (!v) return exchanges;
  // Only a route with the prize gets over the bar.
  double bar = 1;
  for (const Edge& edge : graph.edges())
    bar = std::max(bar, edge.w * std::max(graph.caps().cycle, graph.caps().chain));
  Terms terms = ExpectedWeights(graph);
  for (const EdgeId e : graph.In(*v)) terms[e].toll = 3 * bar;
  std::vector<Route> routes =
      Search(graph, terms, Closed(graph.vertices().size()), stop).Best(2 * bar, count).routes;
  std::ranges::stable_sort(routes, std::greater(),
                           [&](const Route& route) { return Worth(graph, terms, route); });
  exchanges.reserve(routes.size());
  for (const Route& route : routes) exchanges.push_back(ArcsOf(graph, route));
  return exchanges;
}

}  // namespace matchprobe::exchange
