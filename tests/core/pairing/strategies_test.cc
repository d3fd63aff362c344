#include <atomic>
#include <cmath>

#include "core/pairing/strategies/dependent_rounding.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;

std::vector<PairSpec> Path() { return {{"a", "b", 1}, {"b", "c", 1}}; }
std::vector<PairSpec> Triangle() { return {{"a", "b", 1}, {"b", "c", 1}, {"a", "c", 1}}; }

std::vector<PairSpec> Everyone(int people, double p) {
  std::vector<PairSpec> pairs;
  for (int a = 0; a < people; ++a) {
    for (int b = 0; b < a; ++b) pairs.push_back({std::to_string(a), std::to_string(b), p});
  }
  return pairs;
}

double Ratio(const std::vector<PairSpec>& pairs, const Settings& settings) {
  return Plan(Build({pairs, settings})).guarantee.value().ratio;
}

absl::Status Check(const std::vector<PairSpec>& pairs, const Settings& settings) {
  const Pool pool = Build({pairs, settings});
  const StopToken never;
  return PlanRound(pool, Position(pool, never), {}).status();
}

TEST(Strategies, StateTheRatiosOfThePaper) {
  EXPECT_NEAR(Ratio(Path(), {.strategy = "random-order"}), 5.745, 0.005);
  EXPECT_DOUBLE_EQ(Ratio(Path(), {.strategy = "random-order", .alpha = 1}), 5);
  EXPECT_DOUBLE_EQ(Ratio(Path(), {.strategy = "edge-probe"}), 5);
  EXPECT_DOUBLE_EQ(Ratio(Triangle(), {.strategy = "edge-probe"}), 7.5);
  EXPECT_NEAR(Ratio(Path(), {.strategy = "hybrid"}), 3.51, 1e-9);
  EXPECT_NEAR(Ratio(Triangle(), {.strategy = "hybrid"}), 3.88, 1e-9);
  EXPECT_EQ(Ratio(Triangle(), {.strategy = "greedy"}), 2);
  EXPECT_EQ(Ratio(Path(), {.strategy = "dependent-rounding"}), 3);
  EXPECT_EQ(Ratio(Triangle(), {.strategy = "dependent-rounding"}), 4);
  EXPECT_EQ(Ratio(Triangle(), {.strategy = "optimal"}), 1);
}

TEST(Strategies, SayWhyTheyCannotServeAPool) {
  for (const char* name : {"random-order", "edge-probe", "greedy", "hybrid"}) {
    EXPECT_TRUE(Fails(Check(Path(), {.strategy = name, .max_rounds = 4}),
                      reason::kStrategyUnsuitable, "one probe at a time"));
  }
  EXPECT_TRUE(Fails(
      Check(Path(), {.strategy = "dependent-rounding", .max_rounds = 4, .max_probes_per_round = 1}),
      reason::kStrategyUnsuitable, "does not bound the probes"));
  EXPECT_TRUE(Fails(Check(Everyone(7, 0.5), {.strategy = "optimal"}), reason::kStrategyUnsuitable,
                    "this pool has 21"));
}

TEST(RandomOrder, ProbesAnEdgeAtItsRateOverAlpha) {
  int probed = 0;
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    const Settings settings{.strategy = "random-order", .seed = seed, .alpha = 4};
    probed += static_cast<int>(Plan(Build({{{"a", "b"}}, settings})).pairs.size());
  }
  EXPECT_NEAR(probed, 500, 60);
}

TEST(Hybrid, IsGreedyDownToTheCriticalProbabilityAndThenKeepsItsGuarantee) {
  Pool pool = Build({{{"a", "b", 0.5}, {"b", "c", 0.9}, {"c", "d", 0.4}}, {.strategy = "hybrid"}});
  for (const char* expected : {"b-c", "a-b", "c-d"}) {
    EXPECT_THAT(PlayRound(pool), ElementsAre(expected));
    EXPECT_EQ(pool.state().guarantee, (Guarantee{4 - 0.49, 1}));
    EXPECT_EQ(pool.state().schedule.value().has_sequel, std::string(expected) != "c-d");
    EndPending(pool, Outcome::kFailure);
  }
}

TEST(DependentRounding, KeepsEachEdgesChanceAndEachVertexsSum) {
  Rng rng(14);
  for (int checked = 0; checked < 20;) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 10, 20)));
    if (!FindSides(graph) || graph.edges().size() < 6) continue;
    ++checked;
    // Not a basic solution, so that there are cycles to round as well as paths.
    IdVector<EdgeId, double> y;
    for (const Edge& e : graph.edges()) {
      const auto room = [&](VertexId v) {
        return 1.0 * graph[v].patience / graph.Incident(v).size();
      };
      y.Add(rng.Uniform() * std::min(room(e.u), room(e.v)));
    }
    constexpr int kDraws = 2000;
    IdVector<EdgeId, double> frequency(y.size());
    for (int draw = 0; draw < kDraws; ++draw) {
      IdVector<VertexId, double> excess(graph.vertices().size());
      const auto add = [&](EdgeId e, double amount) {
        for (const VertexId v : {graph[e].u, graph[e].v}) excess[v] += amount;
      };
      for (const EdgeId e : y.ids()) add(e, -y[e]);
      for (const EdgeId e : RoundDependently(graph, y, rng)) {
        add(e, 1);
        frequency[e] += 1.0 / kDraws;
      }
      for (const double difference : excess) ASSERT_LT(std::abs(difference), 1);
    }
    for (const EdgeId e : y.ids()) EXPECT_NEAR(frequency[e], y[e], 0.05);
  }
}

TEST(Lookahead, TriesALongShotFirstWhileThereIsARoundToSpare) {
  // Linked into a ring, so that it is the stars that decide.
  PoolSpec spec{.settings = {.strategy = "lookahead", .max_rounds = 2}};
  for (int i = 0; i < 6; ++i) {
    const std::string hub = "hub" + std::to_string(i);
    spec.pairs.insert(spec.pairs.end(), {{hub, "sure" + std::to_string(i), 1, 2},
                                         {hub, "prize" + std::to_string(i), 0.1, 10},
                                         {hub, "hub" + std::to_string((i + 1) % 6), 0.01, 1}});
  }
  Pool pool = Build(spec);
  using ::testing::AllOf, ::testing::Each, ::testing::HasSubstr, ::testing::SizeIs;
  EXPECT_THAT(PlayRound(pool), AllOf(SizeIs(6), Each(HasSubstr("prize"))));
  EndPending(pool, Outcome::kFailure);
  EXPECT_THAT(PlayRound(pool), AllOf(SizeIs(6), Each(HasSubstr("sure"))));
}

TEST(Lookahead, PlansOnePartAlikeWhateverTheSizeOfAnothersWeights) {
  Rng rng(15);
  for (int trial = 0; trial < 30; ++trial) {
    PoolSpec spec = RandomPool(rng, 20, 60);
    spec.settings = {.strategy = "lookahead", .max_rounds = 3};
    const auto plan_with_copy = [&](double scale) {
      PoolSpec both = spec;
      for (const auto& [a, b, p, w] : spec.pairs)
        both.pairs.push_back({"x" + a, "x" + b, p, w * scale});
      const Pool pool = Build(both);
      double own = 0;
      for (const PairId pair : Plan(pool).pairs) {
        if (!Name(pool, pair).starts_with('x')) own += pool[pair].probability * pool[pair].weight;
      }
      return own;
    };
    const double alone = plan_with_copy(1);
    EXPECT_NEAR(plan_with_copy(0x1p20), alone, 0.02 * alone) << trial;
  }
}

TEST(Lookahead, KeepsNobodyWaitingWhenNothingIsUncertain) {
  Pool pool = Build({Everyone(12, 1), {.strategy = "lookahead"}});
  EXPECT_EQ(PlayRound(pool).size(), 6);
}

TEST(Lookahead, DoesNotHoldBackLikelyPairsThatAreAllAlike) {
  PoolSpec ring{.settings = {.strategy = "lookahead", .max_rounds = 2, .default_patience = 2}};
  for (int a = 0; a < 120; ++a) {
    for (const int gap : {1, 2})
      ring.pairs.push_back({std::to_string(a), std::to_string((a + gap) % 120), 0.9});
  }
  EXPECT_GE(Plan(Build(ring)).pairs.size(), 58);
}

TEST(Lookahead, DoesNotSpendTablesOnLongShotsWhenLikelyPairsWillNeedThem) {
  PoolSpec spec{.settings = {.strategy = "lookahead", .max_rounds = 3, .max_probes_per_round = 10}};
  Rng rng(20);
  for (int a = 0; a < 20; ++a) {
    for (int b = 20; b < 40; ++b) {
      spec.pairs.push_back({std::to_string(a), std::to_string(b), rng.Chance(0.5) ? 0.05 : 0.9});
    }
  }
  const Pool pool = Build(spec);
  const std::vector<PairId> round = Plan(pool).pairs;
  EXPECT_GE(std::ranges::count(round, 0.9, [&](PairId id) { return pool[id].probability; }), 7);
}

TEST(Lookahead, NeedsFewStepsAndAShortListWhenAllPairsAreAlike) {
  const Pool pool = Build(
      {Everyone(330, 0.3), {.strategy = "lookahead", .max_rounds = 4, .default_patience = 3}});
  std::atomic<int> steps = 0;  // Solvers poll once for each.
  const StopToken counting([&] { return ++steps < 0; });
  const Position position(pool, counting);
  EXPECT_EQ(Must(PlanRound(pool, position, {})).pairs.size(), 165);
  EXPECT_LT(steps, 500);
  EXPECT_LT(position.shortlist()->graph.edges().size(), 330 * 15);
}

TEST(Lookahead, EndsPromptlyWithoutARoundLimitEvenWhenAllPairsAreAlike) {
  Rng rng(16);
  for (const double p : {0.001, 0.2, 0.7}) {
    Pool pool = Build({Everyone(41, p), {.strategy = "lookahead", .default_patience = 5}});
    while (!PlayRound(pool).empty()) {
      for (const ProbeId id : pool.ProbesOfRound(pool.round_count())) {
        Must(pool.Record({{{id, {rng.Chance(p) ? Outcome::kSuccess : Outcome::kFailure}}}}));
      }
    }
    EXPECT_LE(pool.round_count(), 10) << p;
  }
}

}  // namespace
}  // namespace matchprobe::pairing
