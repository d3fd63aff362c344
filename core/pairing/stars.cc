#include "core/pairing/stars.h"

#include <algorithm>
#include <utility>

namespace matchprobe::pairing {

Stars::Stars(const Graph& graph)
    : graph_(graph),
      split_(graph),
      rates_(2 * graph.edges().size()),
      velocities_(graph.edges().size()) {
  for (const VertexId v : graph.vertices().ids()) {
    work_ += graph.Incident(v).size() * (StarPatience(graph, v).value_or(1) + 1);
  }
}

double Stars::Solve() {
  const double tables = static_cast<double>(graph_.limits().total_probes().value_or(0));
  const auto solve = [&](VertexId v, ExactStar& solver) {
    const double value = solver.Solve(split_.RaysOf(v, /*softness=*/0), StarPatience(graph_, v));
    solver.Walk([&](const Ray* ray, const Opening& opening) {
      if (ray != nullptr) rates_[ray->end] = graph_[v].availability * opening.reach;
    });
    return graph_[v].availability * value;
  };
  std::ranges::fill(rates_, 0);
  return split_.price() * tables + SumOverStars<ExactStar>(graph_, solve);
}

void Stars::Step(double size, double momentum) {
  const double demand = SumOver(graph_.edges(), [&](EdgeId e) {
    const double at_u = rates_[EndAt(graph_, e, graph_[e].u)];
    const double at_v = rates_[EndAt(graph_, e, graph_[e].v)];
    velocities_[e] = momentum * velocities_[e] + (1 - momentum) * (at_u - at_v);
    split_.Step(e, velocities_[e], size);
    return (at_u + at_v) / 2;
  });
  if (const std::optional<int64_t> supply = graph_.limits().total_probes()) {
    split_.StepPrice(demand, static_cast<double>(*supply), size);
  }
}

std::optional<int> StarPatience(const Graph& graph, VertexId v) {
  // To count more than this as no limit can only raise the bound, and keeps the table small.
  constexpr int kMostPatience = 64;
  const int patience = graph[v].patience;
  const bool is_limited =
      patience <= kMostPatience && std::cmp_less(patience, graph.Incident(v).size());
  return is_limited ? std::optional(patience) : std::nullopt;
}

}  // namespace matchprobe::pairing
