// LP2, the choice among its halves, and the colouring.

#include <cmath>
#include <set>

#include "core/pairing/coloring.h"
#include "core/pairing/prefix_rounding.h"
#include "core/pairing/relaxation.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;
using Rates = IdVector<EdgeId, double>;

Rates Halve(const IdVector<EdgeId, int>& doubled) {
  Rates z;
  for (const int value : doubled) z.Add(value / 2.0);
  return z;
}

Rates Indicate(const Graph& graph, const std::vector<EdgeId>& edges) {
  Rates z(graph.edges().size());
  for (const EdgeId e : edges) z[e] += 1;
  return z;
}

double Worth(const Graph& graph, const Rates& z) {
  double sum = 0;
  for (const EdgeId e : z.ids()) sum += z[e] * graph[e].p * graph[e].w;
  return sum;
}

bool ObeysCaps(const Graph& graph, const Rates& y, const Rates& z) {
  double total = 0;
  for (const VertexId v : graph.vertices().ids()) {
    double y_sum = 0;
    double z_sum = 0;
    for (const EdgeId e : graph.Incident(v)) {
      y_sum += y[e];
      z_sum += z[e];
      if (z[e] > 1 || z_sum > std::ceil(y_sum - 1e-7)) return false;
    }
    total += z_sum / 2;
  }
  return total <= graph.limits().total_probes().value_or(z.size());
}

// Over all points in halves, among which LP2 has an optimum unless it has the row for k C.
double BruteForceLp2(const Graph& graph, const Rates& y, Rates& z, size_t next) {
  if (!ObeysCaps(graph, y, z)) return 0;
  if (next == z.size()) return Worth(graph, z);
  double best = 0;
  for (const double value : {1.0, 0.5, 0.0}) {
    z[static_cast<EdgeId>(next)] = value;
    best = std::max(best, BruteForceLp2(graph, y, z, next + 1));
  }
  return best;
}

TEST(Lp2, IsFeasibleAndWorthAtLeastLp1) {
  Rng rng(4);
  for (int trial = 0; trial < 1000; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 16, 50)));
    const Relaxation lp1 = Must(SolveRelaxation(graph, StopToken()));
    const Rates z = Halve(SolveLp2(graph, lp1.probe_rates));
    ASSERT_TRUE(ObeysCaps(graph, lp1.probe_rates, z)) << trial;
    ASSERT_GE(Worth(graph, z), lp1.bound * (1 - 1e-6)) << trial;

    const Rates chosen = Indicate(graph, RoundByPrefixCaps(graph, lp1.probe_rates));
    ASSERT_TRUE(ObeysCaps(graph, lp1.probe_rates, chosen)) << trial;
    const double share = FindSides(graph) ? 1 : 2.0 / 3;
    ASSERT_GE(Worth(graph, chosen), share * Worth(graph, z) * (1 - 1e-9)) << trial;
  }
}

TEST(Lp2, AgreesWithBruteForce) {
  Rng rng(5);
  for (int trial = 0; trial < 300; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 6, 7)));
    const Rates y = Must(SolveRelaxation(graph, StopToken())).probe_rates;
    Rates scratch(y.size());
    const double best = BruteForceLp2(graph, y, scratch, 0);
    ASSERT_NEAR(Worth(graph, Halve(SolveLp2(graph, y))), best, 1e-7 * best) << trial;
  }
}

TEST(Lp2, KeepsAllOfAStarOfLongShots) {
  PoolSpec star;
  for (int leaf = 0; leaf < 20; ++leaf) star.pairs.push_back({"hub", std::to_string(leaf), 0.05});
  const Graph graph = RemainingGraph(Build(star));
  const Rates y = Must(SolveRelaxation(graph, StopToken())).probe_rates;
  EXPECT_EQ(RoundByPrefixCaps(graph, y).size(), 20);
}

TEST(Lp2, HasHalvesOnATriangleOfWhichOneEdgeIsKept) {
  const Graph graph =
      RemainingGraph(Build({.pairs = {{"a", "b", 1}, {"b", "c", 1}, {"a", "c", 1}}}));
  const Rates y = Must(SolveRelaxation(graph, StopToken())).probe_rates;
  EXPECT_EQ(Halve(SolveLp2(graph, y)), Rates(3, 0.5));
  EXPECT_EQ(RoundByPrefixCaps(graph, y).size(), 1);
}

// As many of the graph's edges as its limits allow, and their largest degree.
std::pair<std::vector<EdgeId>, size_t> FillLimits(const Graph& graph) {
  const auto max_degree = static_cast<size_t>(graph.limits().rounds.value_or(100));
  std::vector<EdgeId> edges;
  IdVector<VertexId, size_t> degrees(graph.vertices().size());
  size_t largest = 0;
  for (const EdgeId e : graph.edges().ids()) {
    if (graph.limits().total_probes() == std::ssize(edges)) break;
    if (std::max(degrees[graph[e].u], degrees[graph[e].v]) == max_degree) continue;
    edges.push_back(e);
    largest = std::max({largest, ++degrees[graph[e].u], ++degrees[graph[e].v]});
  }
  return {edges, largest};
}

TEST(Coloring, GivesMatchingsWithinTheLimitsAndLosesAtMostOneColour) {
  Rng rng(6);
  for (int trial = 0; trial < 2000; ++trial) {
    SCOPED_TRACE(trial);
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 18, 90)));
    const auto [k, per_round] = graph.limits();
    const bool two_sided = FindSides(graph).has_value();
    const auto [edges, degree] = FillLimits(graph);

    const Matchings rounds = ColorIntoRounds(graph, edges, two_sided);

    std::vector<EdgeId> kept;
    for (const std::vector<EdgeId>& round : rounds) {
      std::set<VertexId> ends;
      for (const EdgeId e : round) ends.insert({graph[e].u, graph[e].v});
      ASSERT_EQ(ends.size(), 2 * round.size());
      ASSERT_TRUE(!round.empty() && std::ssize(round) <= per_round.value_or(100));
      kept.insert(kept.end(), round.begin(), round.end());
    }
    std::ranges::sort(kept);
    ASSERT_TRUE(std::ranges::includes(edges, kept));
    ASSERT_LE(std::ssize(rounds), k.value_or(100));
    if (!per_round) {
      ASSERT_LE(rounds.size(), degree + (two_sided ? 0 : 1));
    }
    const double share = two_sided || !k ? 1 : *k / (*k + 1.0);
    ASSERT_GE(ExpectedWeight(graph, kept), share * ExpectedWeight(graph, edges) * (1 - 1e-12));
  }
}

}  // namespace
}  // namespace matchprobe::pairing
