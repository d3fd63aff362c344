// Strategies and bounds against the brute-force optimum.

#include <cmath>

#include "core/pairing/bounds.h"
#include "core/pairing/exact.h"
#include "core/pairing/stars.h"
#include "core/pairing/timed_stars.h"
#include "core/simulation/trials.h"
#include "tests/support/brute_force.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

constexpr double kRoundingError = 1 + 1e-9;

Bounds BoundsOf(const Pool& pool) {
  const StopToken never;
  return Must(ProveBounds(Position(pool, never)));
}

bool Serves(const Strategy& strategy, const Pool& pool) {
  const StopToken never;
  return CheckServes(strategy, Position(pool, never)).ok();
}

// Exact over the outcomes, and sampled over the strategy's own choices until `is_enough`.
simulation::Estimate Evaluate(const Strategy& strategy, const Pool& pool, double optimum,
                              const auto& is_enough) {
  std::vector<double> gains;
  do {
    gains.push_back(ExpectedGain(pool, gains.size()));
    EXPECT_LE(gains.back(), optimum * kRoundingError);
  } while (strategy.is_random && gains.size() < 3000 &&
           (gains.size() < 4 || !is_enough(simulation::EstimateMean(gains))));
  return simulation::EstimateMean(gains);
}

void CheckAgainstOptimum(const Strategy& strategy, PoolSpec spec, double optimum) {
  SCOPED_TRACE(strategy.name);
  spec.settings.strategy = strategy.name;
  const Pool pool = Build(spec);
  if (!Serves(strategy, pool)) return;
  const std::optional<Guarantee> guarantee = Plan(pool).guarantee;
  const double promised = guarantee ? optimum / guarantee->ratio / kRoundingError : 0;
  const simulation::Estimate gain =
      Evaluate(strategy, pool, optimum, [&](simulation::Estimate so_far) {
        return so_far.mean - 2 * so_far.standard_error >= promised;
      });
  EXPECT_GE(gain.mean + 4 * gain.standard_error, promised);
}

void CheckAll(const PoolSpec& spec, double optimum) {
  const Bounds bounds = BoundsOf(Build(spec));
  EXPECT_LE(optimum, bounds.upper_bound * kRoundingError);
  EXPECT_LE(bounds.upper_bound, bounds.lp_bound);
  for (const Strategy& strategy : Strategies()) CheckAgainstOptimum(strategy, spec, optimum);
}

double GainOf(const char* strategy, PoolSpec spec) {
  spec.settings.strategy = strategy;
  return ExpectedGain(Build(spec), 0);
}

// Each of these draws its own share of the pools, so that they can run side by side.
class TinyPools : public ::testing::TestWithParam<int> {};

TEST_P(TinyPools, EveryStrategyLiesBetweenItsGuaranteeAndTheOptimumWhichTheBoundsExceed) {
  Rng rng(100 + GetParam());
  for (int trial = 0; trial < 500 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    PoolSpec spec = RandomPool(rng, 7, trial % 25 == 0 ? 10 : 6);
    if (rng.Chance(0.3)) spec.settings.alpha = 1 + 3 * rng.Uniform() * Between(rng, 0, 1);
    spec.settings.continue_after_schedule = rng.Chance(0.2);
    CheckAll(spec, BruteForceOptimum(spec));
  }
}

// A tiny pool's `upper_bound` is mostly its exact value, so the stars are tried by themselves.
TEST_P(TinyPools, EverySplitOnTheWayBoundsTheOptimumEvenAroundAPendingProbe) {
  Rng rng(200 + GetParam());
  for (int trial = 0; trial < 250; ++trial) {
    PoolSpec spec = RandomPool(rng, 7, 8);
    spec.settings.strategy = "optimal";
    Pool pool = Build(spec);
    double future = BruteForceOptimum(spec);
    if (const std::vector<PairId> pairs = Plan(pool).pairs; trial % 2 == 1 && !pairs.empty()) {
      const PairId pair = pairs.back();
      Must(pool.StartRound({.pairs = {pair}}));
      const double rest = ExpectedGain(pool, 0);
      ASSERT_LE(rest, BoundsOf(pool).upper_bound * kRoundingError) << trial;
      future = rest - pool[pair].probability * pool[pair].weight - 1e-9;
    }
    const Graph graph = RemainingGraph(pool);
    Stars stars(graph);
    for (int step = 0; step < 60; ++step, stars.Step(2.0 / (step + 4), 0.5)) {
      ASSERT_LE(future, stars.Solve() * kRoundingError) << trial;
    }
    if (graph.limits().rounds.value_or(0) == 0) continue;
    TimedStars timed(graph, stars.split());
    for (int step = 0; step < 100; ++step, timed.Step(1.0 / (step + 4), 0.5)) {
      ASSERT_LE(future, timed.Solve() * kRoundingError) << trial;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Share, TinyPools, ::testing::Range(0, 4));

TEST(Lookahead, IsOptimalOnEasyPools) {
  Rng rng(12);
  for (int trial = 0; trial < 300; ++trial) {
    const PoolSpec spec = RandomPool(rng, 8, 8);
    const double optimum = BruteForceOptimum(spec);
    ASSERT_NEAR(GainOf("lookahead", spec), optimum, 1e-9 * optimum) << trial;
  }
}

TEST(Lookahead, BeatsMaxWeightOnPoolsTooLargeToSolveExactly) {
  Rng rng(13);
  double mean_ratio = 0;
  constexpr int kPools = 40;
  for (int count = 0; count < kPools;) {
    const PoolSpec spec = RandomPool(rng, 8, 14);
    if (FindEasyParts(RemainingGraph(Build(spec))).rest.empty()) continue;
    const double ratio = GainOf("lookahead", spec) / GainOf("max-weight", spec);
    EXPECT_GT(ratio, 0.995) << count;
    mean_ratio += ratio / kPools;
    ++count;
  }
  EXPECT_GT(mean_ratio, 1.02);
}

TEST(HardCases, AStarOfTwentyLongShots) {
  PoolSpec star;
  for (int leaf = 0; leaf < 20; ++leaf) star.pairs.push_back({"hub", std::to_string(leaf), 0.05});
  const double optimum = 1 - std::pow(0.95, 20);
  CheckAll(star, optimum);
  EXPECT_NEAR(BoundsOf(Build(star)).lp_bound, 1, 1e-9);
  EXPECT_NEAR(BoundsOf(Build(star)).upper_bound, optimum, 1e-9);
  for (const char* strategy : {"lookahead", "optimal", "edge-probe", "round-color-probe"}) {
    EXPECT_NEAR(GainOf(strategy, star), optimum, 1e-9) << strategy;
  }
}

TEST(HardCases, ATriangleOfSureThings) {
  const PoolSpec triangle{.pairs = {{"a", "b", 1}, {"b", "c", 1}, {"a", "c", 1}}};
  CheckAll(triangle, BruteForceOptimum(triangle));
  EXPECT_NEAR(BoundsOf(Build(triangle)).lp_bound, 1.5, 1e-9);
  EXPECT_NEAR(BoundsOf(Build(triangle)).upper_bound, 1, 1e-9);
}

TEST(HardCases, WeightsOnWhichGreedyIsArbitrarilyBadAndClaimsNothing) {
  for (const double prize : {1e3, 1e9}) {
    PoolSpec spec{.pairs = {{"hub", "sure", 1, 1}, {"hub", "prize", 0.5, prize}}};
    CheckAll(spec, BruteForceOptimum(spec));
    EXPECT_EQ(GainOf("greedy", spec), 1);
    EXPECT_DOUBLE_EQ(GainOf("lookahead", spec), prize / 2 + 0.5);
    spec.settings.strategy = "greedy";
    EXPECT_EQ(Plan(Build(spec)).guarantee, std::nullopt);
  }
}

}  // namespace
}  // namespace matchprobe::pairing
