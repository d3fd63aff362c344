#include "core/pairing/stars.h"

#include <utility>

namespace matchprobe::pairing {

Stars::Stars(const Graph& graph)
    : graph_(graph),
      split_(graph),
      uses_(2 * graph.edges().size()),
      velocities_(graph.edges().size()) {
  for (const VertexId v : graph.vertices().ids()) {
    work_ += graph.Incident(v).size() * (PatienceOf(v).value_or(1) + 1);
  }
}

double Stars::Solve() {
  double bound = split_.price() * static_cast<double>(graph_.limits().total_probes().value_or(0));
  for (const VertexId v : graph_.vertices().ids()) {
    const std::optional<int> patience = PatienceOf(v);
    solver_.Solve(split_.RaysOf(v, /*softness=*/0), patience);
    solver_.Trace(patience.value_or(1), /*spent=*/0, uses_);
    bound += graph_[v].availability * solver_.Value(patience.value_or(1));
  }
  return bound;
}

void Stars::Step(double size, double momentum) {
  double demand = 0;
  for (const EdgeId e : graph_.edges().ids()) {
    const auto rate_at = [&](VertexId v) {
      return graph_[v].availability * uses_[EndAt(graph_, e, v)].rate;
    };
    const auto [at_u, at_v] = std::pair(rate_at(graph_[e].u), rate_at(graph_[e].v));
    velocities_[e] = momentum * velocities_[e] + (1 - momentum) * (at_u - at_v);
    split_.Step(e, velocities_[e], size);
    demand += (at_u + at_v) / 2;
  }
  if (const std::optional<int64_t> supply = graph_.limits().total_probes()) {
    split_.StepPrice(demand, static_cast<double>(*supply), size);
  }
}

std::optional<int> Stars::PatienceOf(VertexId v) const {
  // To count more than this as no limit can only raise the bound, and keeps the table small.
  constexpr int kMostPatience = 64;
  const int patience = graph_[v].patience;
  const bool is_limited =
      patience <= kMostPatience && std::cmp_less(patience, graph_.Incident(v).size());
  return is_limited ? std::optional(patience) : std::nullopt;
}

}  // namespace matchprobe::pairing
