#include "core/solver/sifted_matching.h"

#include <algorithm>

#include "core/solver/edge_lp.h"

namespace matchprobe::solver {
namespace {

std::vector<bool> Sift(int vertex_count, const std::vector<IntegerEdge>& edges,
                       const StopToken& stop) {
  constexpr size_t kLeastEdges = 50'000;
  constexpr size_t kLeastEdgesForEachVertex = 5;
  std::vector<bool> is_kept(edges.size(), true);
  if (edges.size() < std::max(kLeastEdges, kLeastEdgesForEachVertex * vertex_count)) return is_kept;

  EdgeLp lp{.vertices = std::vector<EdgeLp::Vertex>(vertex_count, {1, 1})};
  lp.edges.reserve(edges.size());
  for (const auto& [u, v, weight] : edges)
    lp.edges.push_back({u, v, 1, static_cast<double>(weight)});
  constexpr double kGap = 1e-3;
  constexpr double kMargin = 0.15;
  // Rough prices will do, and where weights are alike no others sift out more.
  constexpr int kMostSteps = 150;
  int steps = 0;
  const StopToken soon([&] { return ++steps > kMostSteps || stop.Poll(); });
  const EdgePrices prices = SolveEdgeLp(lp, kGap, soon).prices;
  for (size_t i = 0; i < edges.size(); ++i) {
    is_kept[i] = prices.Surplus(lp.edges[i]) > -kMargin * lp.edges[i].profit;
  }
  return is_kept;
}

}  // namespace

std::optional<std::vector<int>> SiftedMatching(int vertex_count,
                                               const std::vector<IntegerEdge>& edges,
                                               const StopToken& stop) {
  std::vector<bool> is_kept = Sift(vertex_count, edges, stop);
  for (int go = 1;; ++go) {
    std::vector<IntegerEdge> kept;
    std::vector<int> positions;
    for (int i = 0; i < std::ssize(edges); ++i) {
      if (!is_kept[i]) continue;
      kept.push_back(edges[i]);
      positions.push_back(i);
    }
    std::optional<Matching> matching =
        BlossomMatching(vertex_count, kept, [&] { return stop.Poll(); });
    if (!matching) return std::nullopt;

    // Near misses go in too, since the duals will move. In the end, so does every edge.
    constexpr int kMostGoes = 8;
    bool is_best = true;
    for (size_t i = 0; i < edges.size(); ++i) {
      if (is_kept[i]) continue;
      const auto [u, v, weight] = edges[i];
      const int64_t slack = matching->duals[u] + matching->duals[v] - 4 * weight;
      is_best = is_best && slack >= 0;
      is_kept[i] = slack < weight / 2 || go == kMostGoes;
    }

    if (!is_best) continue;
    for (int& i : matching->edges) i = positions[i];
    return std::move(matching->edges);
  }
}

}  // namespace matchprobe::solver
