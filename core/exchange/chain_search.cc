// With f_d(v, y) the most that can be added after d edges to a chain that is at v with chance y,
//
//   f_d(v, y) = max(0, max over edges e out of v of  y p_e gain_e + toll_e + f_d+1(to_e, y p_e)).

#include <algorithm>
#include <iterator>

#include "core/exchange/search.h"

namespace matchprobe::exchange {
namespace {

// Chances from `least` to `most`, closer together at the low end, where most products are.
std::vector<double> Grid(double least, double most) {
  if (least >= most) return {most};
  constexpr int kIntervals = 6;
  std::vector<double> grid;
  for (int i = 0; i <= kIntervals; ++i) {
    grid.push_back(least + (most - least) * (i * i) / (kIntervals * kIntervals));
  }
  return grid;
}

}  // namespace

ChainSearch::ChainSearch(const Graph& graph, const Terms& terms, const Closed& closed)
    : graph_(graph), terms_(terms), closed_(closed), visited_(closed.size()) {
  const Spread spread(terms);
  double least = 1;
  double most = 1;
  for (int depth = 0; depth < graph.caps().chain; ++depth) {
    grids_.push_back(Grid(least, most));
    least *= spread.least;
    most *= spread.most;
  }
  prospects_.resize(grids_.size());
  for (size_t depth = grids_.size(); depth-- > 0;) {
    const std::vector<double>& grid = grids_[depth];
    prospects_[depth].resize(closed.size() * grid.size());
    for (const VertexId v : graph.vertices().ids()) {
      if (closed[v] != 0 || (depth > 0 && graph[v].is_source())) continue;
      const std::span best = std::span(prospects_[depth]).subspan(Index(v) * grid.size());
      for (const EdgeId e : graph.Out(v)) {
        if (closed[graph[e].to] != 0) continue;
        for (size_t i = 0; i < grid.size(); ++i) {
          const double chance = grid[i] * terms[e].p;
          best[i] = std::max(best[i], chance * terms[e].gain + terms[e].toll +
                                          Prospect(depth + 1, graph[e].to, chance));
        }
      }
    }
  }
}

double ChainSearch::Prospect(size_t depth, VertexId v, double chance) const {
  if (depth == grids_.size()) return 0;
  const std::vector<double>& grid = grids_[depth];
  const double* const values = &prospects_[depth][Index(v) * grid.size()];
  size_t i = 0;
  while (i + 1 < grid.size() && grid[i] < chance) ++i;
  if (i == 0 || grid[i] <= chance) return values[i];
  const double share = (chance - grid[i - 1]) / (grid[i] - grid[i - 1]);
  return values[i - 1] + share * (values[i] - values[i - 1]);
}

void ChainSearch::Extend(VertexId v, double chance, double worth, Hunt& hunt) {
  if (route_.size() == grids_.size()) return;
  const auto worth_with = [&](EdgeId e) {
    return worth + chance * terms_[e].p * terms_[e].gain + terms_[e].toll;
  };
  std::vector<std::pair<double, EdgeId>> steps;  // With their bounds, negated.
  steps.reserve(graph_.Out(v).size());
  hunt.steps_left -= static_cast<int64_t>(graph_.Out(v).size());
  for (const EdgeId e : graph_.Out(v)) {
    const VertexId next = graph_[e].to;
    if (closed_[next] != 0 || visited_[next] != 0) continue;
    const double bound = worth_with(e) + Prospect(route_.size() + 1, next, chance * terms_[e].p);
    if (bound > hunt.bar) steps.emplace_back(-bound, e);
  }
  // Most searches end after the first few steps, so they are not sorted.
  std::ranges::make_heap(steps, std::greater());
  for (; !steps.empty(); steps.pop_back()) {
    std::ranges::pop_heap(steps, std::greater());
    const auto [negated_bound, e] = steps.back();
    if (!hunt.Pursues(-negated_bound)) return;
    route_.push_back(e);
    visited_[graph_[e].to] = 1;
    if (worth_with(e) > hunt.bar) hunt.on_route(hunt, route_, worth_with(e));
    Extend(graph_[e].to, chance * terms_[e].p, worth_with(e), hunt);
    visited_[graph_[e].to] = 0;
    route_.pop_back();
  }
}

}  // namespace matchprobe::exchange
