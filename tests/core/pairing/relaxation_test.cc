#include "core/pairing/relaxation.h"

#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

void ExpectFeasible(const Graph& graph, const Relaxation& relaxation) {
  constexpr double kSlack = 1e-9;
  const IdVector<EdgeId, double>& y = relaxation.probe_rates;
  double value = 0;
  double total = 0;
  for (const EdgeId e : y.ids()) {
    EXPECT_TRUE(y[e] >= 0 && y[e] <= 1);
    value += y[e] * graph[e].p * graph[e].w;
    total += y[e];
  }
  EXPECT_NEAR(value, relaxation.value, kSlack * value);
  EXPECT_LE(total, graph.limits().total_probes().value_or(y.size()) + kSlack);
  for (const VertexId v : graph.vertices().ids()) {
    double matches = 0;
    double probes = 0;
    for (const EdgeId e : graph.Incident(v)) {
      matches += y[e] * graph[e].p;
      probes += y[e];
    }
    EXPECT_LE(matches, 1 + kSlack);
    EXPECT_LE(probes, graph[v].patience + kSlack);
  }
}

TEST(Relaxation, IsFeasibleAndMeetsItsDualBound) {
  Rng rng(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 20, 70)));
    const Relaxation relaxation = Must(SolveRelaxation(graph, StopToken()));
    ExpectFeasible(graph, relaxation);
    ASSERT_NEAR(relaxation.value, relaxation.bound, 1e-8 * relaxation.bound) << trial;
  }
}

TEST(Relaxation, IsApproachedToItsGapAtAnyScale) {
  Rng rng(7);
  for (int trial = 0; trial < 300; ++trial) {
    PoolSpec spec = RandomPool(rng, 40, 200);
    for (PairSpec& pair : spec.pairs) {
      if (trial % 3 == 1) pair.w = std::pow(10, 12 - 24 * rng.Uniform());
      if (trial % 3 == 2) pair.p = std::pow(10, -6 * rng.Uniform());
    }
    const Graph graph = RemainingGraph(Build(spec));
    const Relaxation exact = Must(SolveRelaxation(graph, StopToken()));
    const Relaxation near = ApproachRelaxation(graph, 1e-3, StopToken());
    ExpectFeasible(graph, near);
    ASSERT_LE(near.value, exact.bound * (1 + 1e-9)) << trial;
    ASSERT_GE(near.bound, exact.value * (1 - 1e-9)) << trial;
    ASSERT_LE(near.bound, near.value * 1.001) << trial;
  }
}

TEST(Relaxation, StillBracketsTheOptimumWhenStopped) {
  Rng rng(3);
  int stopped_early = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 30, 150)));
    const double optimum = Must(SolveRelaxation(graph, StopToken())).value;
    int polls_left = Between(rng, 0, 10);
    const StopToken stop([&] { return polls_left-- == 0; });

    const Relaxation relaxation =
        trial % 2 == 0 ? Must(SolveRelaxation(graph, stop)) : ApproachRelaxation(graph, 1e-3, stop);

    ExpectFeasible(graph, relaxation);
    ASSERT_LE(relaxation.value, optimum * (1 + 1e-9));
    ASSERT_GE(relaxation.bound, optimum * (1 - 1e-9));
    stopped_early += relaxation.bound > optimum * 1.001 ? 1 : 0;
  }
  EXPECT_GT(stopped_early, 20);
}

TEST(Relaxation, CapsPatienceAtTheRounds) {
  PoolSpec star{.pairs = {{"hub", "a", 0.1}, {"hub", "b", 0.1}, {"hub", "c", 0.1}}};
  star.settings.max_rounds = 2;
  EXPECT_NEAR(Must(SolveRelaxation(RemainingGraph(Build(star)), StopToken())).bound, 0.2, 1e-12);
}

TEST(Relaxation, IsAsExactForTinyWeightsAsForHugeOnes) {
  for (const double scale : {1e-200, 1e-9, 1.0, 1e11}) {
    const Pool pool = Build({.pairs = {{"a", "b", 1, 3 * scale}, {"b", "c", 0.5, 4 * scale}}});
    EXPECT_NEAR(Must(SolveRelaxation(RemainingGraph(pool), StopToken())).bound / scale, 3.5, 1e-9);
  }
}

}  // namespace
}  // namespace matchprobe::pairing
