#include "core/pairing/simulator.h"

#include <numeric>

#include "tests/support/brute_force.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

using simulation::Comparison;
using simulation::Performance;

Experiment Design(std::initializer_list<const char*> names, int trials) {
  Experiment experiment{.trials = trials};
  for (const char* name : names) experiment.strategies.push_back(Must(FindStrategy(name)));
  return experiment;
}

Comparison Compare(const Pool& pool, const Experiment& experiment, int threads = 2) {
  const StopToken never;
  return Must(Simulate(Position(pool, never), experiment, {threads}));
}

TEST(Simulator, AgreesWithTheExactMeanFromTheStartAndFromMidRun) {
  Rng rng(17);
  for (int trial = 0; trial < 30; ++trial) {
    Pool pool = Build(RandomPool(rng, 8, 10));
    if (trial % 2 == 1) PlayRound(pool);
    const Performance result = Compare(pool, Design({"max-weight"}, 1500)).performances[0];
    const double exact = ExpectedGain(pool, 0);
    EXPECT_NEAR(result.weight.mean, exact, 4 * result.weight.standard_error + 1e-3 * exact)
        << trial;
    const double matched =
        std::accumulate(result.match_chances.begin(), result.match_chances.end(), 0.0);
    EXPECT_NEAR(matched / 2, result.matches.mean, 0.1) << trial;
  }
}

TEST(Simulator, GivesTheSameBitsAtAnyThreadCountAndInAnyCompany) {
  Rng rng(18);
  PoolSpec spec = RandomPool(rng, 30, 80);
  spec.settings.max_rounds.reset();
  const Pool pool = Build(spec);
  const Comparison one = Compare(pool, Design({"lookahead", "edge-probe"}, 50), /*threads=*/1);
  const Comparison many =
      Compare(pool, Design({"greedy", "edge-probe", "lookahead"}, 50), /*threads=*/5);
  for (const auto& [a, b] : {std::pair{one.performances[0], many.performances[2]},
                             std::pair{one.performances[1], many.performances[1]}}) {
    EXPECT_GT(a.weight.standard_error, 0);
    EXPECT_EQ(a.weight.mean, b.weight.mean);
    EXPECT_EQ(a.weight.standard_error, b.weight.standard_error);
    EXPECT_EQ(a.probes, b.probes);
    EXPECT_EQ(a.match_chances, b.match_chances);
  }
}

TEST(Simulator, GivesAllStrategiesTheSameHiddenOutcomes) {
  const Comparison comparison = Compare(Build({.pairs = {{"a", "b"}, {"c", "d"}}}),
                                        Design({"max-weight", "greedy", "edge-probe"}, 101));
  for (const Performance& performance : comparison.performances) {
    EXPECT_EQ(performance.match_chances, comparison.performances[0].match_chances);
  }
}

TEST(Simulator, CountsRealSuccessesAgainstTheTruth) {
  const Pool pool = Build({.pairs = {{"a", "b", 0.9, 5}, {"b", "c", 0.1, 3}}});
  std::vector<pairing::Report> reports = {{PairKey{"b", "a"}, Outcome::kFailure},
                                          {PairKey{"x", "y"}, Outcome::kSuccess}};
  EXPECT_TRUE(Fails(ResolveTruth(pool, reports), reason::kInvalidValue, "\"b\" and \"c\""));
  reports.push_back({PairKey{"b", "c"}, Outcome::kSuccess});
  Experiment experiment = Design({"lookahead"}, 5);
  experiment.truth = Must(ResolveTruth(pool, reports));

  const Performance result = Compare(pool, experiment).performances[0];

  EXPECT_EQ(std::tuple(result.weight.mean, result.weight.standard_error, result.matches.mean,
                       result.rounds),
            std::tuple(3, 0, 1, 2));
  reports.push_back({PairKey{"a", "b"}, Outcome::kSuccess});
  EXPECT_TRUE(Fails(ResolveTruth(pool, reports), reason::kConflictingEntries, "reports[3]"));
}

TEST(Simulator, KeepsTheTrialsThatWereDoneWhenItIsStopped) {
  const Pool pool = Build({.pairs = {{"a", "b"}, {"b", "c"}}});
  int done = 0;
  const StopToken stop([&] { return done >= 7; });
  const simulation::Workers workers{1, [&](int count) { done = count; }};
  EXPECT_EQ(Must(Simulate(Position(pool, stop), Design({"lookahead"}, 1000), workers)).trials, 7);
  EXPECT_TRUE(Fails(Simulate(Position(pool, stop), Design({"lookahead"}, 1000), workers),
                    reason::kOutOfTime));
}

}  // namespace
}  // namespace matchprobe::pairing
