// The methods for large graphs, against the exact ones on small graphs.

#include <set>

#include "core/pairing/exact.h"
#include "core/pairing/shortlist.h"
#include "core/pairing/star_bound.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

// Two sides of `people` in all, in which everyone has up to `degree` candidates.
PoolSpec City(Rng& rng, int people, int degree) {
  PoolSpec spec{.settings = {.strategy = "lookahead", .max_rounds = 4}};
  for (int a = 0; a < people; a += 2) {
    const int stride = Between(rng, 1, people / 2 / degree);
    for (int i = 0; i < degree; ++i) {
      spec.pairs.push_back({std::to_string(a), std::to_string((a + 2 * i * stride + 1) % people),
                            0.02 + 0.6 * rng.Uniform(), 0.5 + 3 * rng.Uniform()});
    }
  }
  for (int v = 0; v < people; ++v) spec.patience[std::to_string(v)] = Between(rng, 1, 4);
  return spec;
}

TEST(WideSplit, BoundsTheOptimumWhicheverEdgesWereLeftOff) {
  Rng rng(4);
  int with_edges_left_off = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 6, 9)));
    std::set<VertexId> covered;
    std::vector<EdgeId> kept;
    for (const EdgeId e : graph.edges().ids()) {
      const size_t before = covered.size();
      covered.insert({graph[e].u, graph[e].v});
      if (covered.size() > before || rng.Chance(0.3)) kept.push_back(e);
    }
    with_edges_left_off += kept.size() < graph.edges().size() ? 1 : 0;
    const double optimum = SolveExactly(graph, StopToken()).value().value;
    ASSERT_GE(StarBound(graph, Restrict(graph, kept), StopToken()), optimum * (1 - 1e-9)) << trial;
  }
  EXPECT_GT(with_edges_left_off, 50);
}

TEST(Shortlist, KeepsFewEdgesAndLosesLittleOfTheStarBound) {
  Rng rng(5);
  const Graph graph = RemainingGraph(Build(City(rng, 300, 40)));
  const Subgraph shortlist = Shortlist(graph, ApproachRelaxation(graph, 1e-3, StopToken()));
  EXPECT_EQ(shortlist.graph.vertices().size(), graph.vertices().size());
  EXPECT_LT(shortlist.graph.edges().size(), graph.edges().size() / 3);
  EXPECT_LT(StarBound(graph, shortlist, StopToken()), 1.03 * StarBound(graph, StopToken()));
}

TEST(LargePool, HasItsGuaranteeWeakenedByTheGap) {
  Rng rng(6);
  PoolSpec spec = City(rng, 1100, 40);
  spec.settings.strategy = "round-color-probe";
  const auto ratio_at = [&](double gap) {
    spec.settings.lp_gap = gap;
    return Plan(Build(spec)).guarantee.value().ratio;
  };
  const double exact = ratio_at(0);
  EXPECT_THAT(ratio_at(0.05) / exact, ::testing::AllOf(::testing::Gt(1.001), ::testing::Le(1.05)));
}

}  // namespace
}  // namespace matchprobe::pairing
