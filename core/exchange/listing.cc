#include "core/exchange/listing.h"

#include <algorithm>

namespace matchprobe::exchange {

namespace {

// `for_each_edge(v, found, visit)` visits the edges out of a vertex that are to be followed, when
// so many routes have been found.
template <typename ForEachEdge>
class Walk {
 public:
  Walk(const Graph& graph, ForEachEdge for_each_edge)
      : graph_(graph), for_each_edge_(for_each_edge) {}

  // The chains from a source, or the cycles whose first vertex this is.
  void From(VertexId start) {
    start_ = start;
    Extend(start);
  }

  std::vector<Route> routes;

 private:
  void Extend(VertexId v) {
    const bool is_chain = graph_[start_].is_source();
    const int length = static_cast<int>(path_.size());
    if (is_chain && length > 0) routes.push_back(path_);
    if (!is_chain && length > 0) {
      for (const EdgeId e : graph_.Between(v, start_)) routes.emplace_back(path_).push_back(e);
    }
    if (length >= (is_chain ? graph_.caps().chain : graph_.caps().cycle - 1)) return;
    for_each_edge_(v, routes.size(), [&](EdgeId e) {
      const VertexId next = graph_[e].to;
      if ((!is_chain && next <= start_) ||
          std::ranges::any_of(path_, [&](EdgeId each) { return graph_[each].to == next; }))
        return;
      path_.push_back(e);
      Extend(next);
      path_.pop_back();
    });
  }

  const Graph& graph_;
  ForEachEdge for_each_edge_;
  VertexId start_{};
  Route path_;
};

}  // namespace

Members MembersOf(const Graph& graph, const Route& route) {
  Members members;
  if (IsChain(graph, route)) members.push_back(graph[route.front()].from);
  for (const EdgeId e : route) members.push_back(graph[e].to);
  std::ranges::sort(members);
  return members;
}

std::optional<std::vector<Route>> ListRoutes(const Graph& graph, size_t most,
                                             const StopToken& stop) {
  constexpr int64_t kStepsForARoute = 20;
  int64_t steps_left = kStepsForARoute * static_cast<int64_t>(most);
  Walk walk(graph, [&](VertexId v, size_t found, const auto& visit) {
    steps_left = found > most ? -1 : steps_left - static_cast<int64_t>(graph.Out(v).size());
    if (steps_left < 0) return;
    for (const EdgeId e : graph.Out(v)) visit(e);
  });
  for (const VertexId v : graph.vertices().ids()) {
    walk.From(v);
    if (steps_left < 0 || stop.Poll()) return std::nullopt;
  }
  return std::move(walk.routes);
}

std::vector<Route> RoutesAmong(const Graph& graph, const Members& members) {
  Walk walk(graph, [&](VertexId v, size_t /*found*/, const auto& visit) {
    for (const VertexId next : members) {
      for (const EdgeId e : graph.Between(v, next)) visit(e);
    }
  });
  for (const VertexId v : members) walk.From(v);
  return std::move(walk.routes);
}

}  // namespace matchprobe::exchange
