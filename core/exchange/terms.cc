#include "core/exchange/terms.h"

#include <algorithm>
#include <cmath>

namespace matchprobe::exchange {

Terms ExpectedWeights(const Graph& graph) {
  Terms terms;
  for (const Edge& edge : graph.edges()) terms.Add({edge.p, edge.w});
  return terms;
}

Terms SureWeights(const Graph& graph) {
  Terms terms;
  for (const Edge& edge : graph.edges()) terms.Add({1, edge.w});
  return terms;
}

absl::InlinedVector<double, 6> Chances(const Graph& graph, const Terms& terms, const Route& route) {
  absl::InlinedVector<double, 6> chances;
  double chance = 1;
  for (const EdgeId e : route) chances.push_back(chance *= terms[e].p);
  if (!IsChain(graph, route)) std::ranges::fill(chances, chance);
  return chances;
}

double Worth(const Graph& graph, const Terms& terms, const Route& route) {
  const auto chances = Chances(graph, terms, route);
  double worth = 0;
  for (size_t i = 0; i < route.size(); ++i) {
    worth += chances[i] * terms[route[i]].gain + terms[route[i]].toll;
  }
  return worth;
}

double Worth(const Graph& graph, const Terms& terms, std::span<const Route> routes) {
  double worth = 0;
  for (const Route& route : routes) worth += Worth(graph, terms, route);
  return worth;
}

double UnitOf(const Terms& terms) {
  std::vector<double> sizes;
  for (const Term& term : terms) {
    const double size = term.p * term.p * std::abs(term.gain) + std::abs(term.toll);
    if (size > 0) sizes.push_back(size);
  }
  if (sizes.empty()) return 1;
  const auto median = sizes.begin() + std::ssize(sizes) / 2;
  std::nth_element(sizes.begin(), median, sizes.end());
  // The solvers' arithmetic cannot span more than this.
  constexpr double kWidestRatio = 1e7;
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, term.p * std::abs(term.gain));
  return std::max({*median, std::ranges::max(sizes) / kWidestRatio, largest / kWidestRatio});
}

}  // namespace matchprobe::exchange
