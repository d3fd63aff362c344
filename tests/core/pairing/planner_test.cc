#include "core/pairing/planner.h"

#include "core/pairing/bounds.h"
#include "core/pairing/sit_outs.h"
#include "tests/support/brute_force.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::SizeIs;

// Everyone of a, b and c with everyone of x, y and z. The schedule has all nine pairs, in three
// rounds.
Pool ScheduledPool(Settings settings = {}) {
  settings.strategy = "round-color-probe";
  PoolSpec spec{.settings = settings};
  for (const char* a : {"a", "b", "c"}) {
    for (const char* b : {"x", "y", "z"}) spec.pairs.push_back({a, b, 0.25});
  }
  return Build(spec);
}

TEST(Planner, PlaysTheScheduleThatItShowedAhead) {
  Pool pool = ScheduledPool();
  const std::vector<std::vector<PairId>> later = LaterRounds(pool, Plan(pool));
  ASSERT_THAT(later, SizeIs(2));
  PlayRound(pool);
  for (const std::vector<PairId>& round : later) {
    EndPending(pool, Outcome::kFailure);
    EXPECT_EQ(Plan(pool).pairs, round);
    PlayRound(pool);
    EXPECT_EQ(pool.state().guarantee.value().since_round, 1);
  }
}

TEST(Planner, StatesTheRatioForThisPool) {
  const auto ratio = [](const std::vector<PairSpec>& pairs, std::optional<int> rounds) {
    const Settings settings{.strategy = "round-color-probe", .max_rounds = rounds};
    return Plan(Build({pairs, settings})).guarantee.value().ratio;
  };
  const std::vector<PairSpec> triangle = {{"a", "b", 1}, {"b", "c", 1}, {"a", "c", 1}};
  EXPECT_DOUBLE_EQ(ratio({{"a", "b", 1}, {"b", "c", 1}}, 2), 5);
  EXPECT_DOUBLE_EQ(ratio(triangle, std::nullopt), 7.5);
  EXPECT_DOUBLE_EQ(ratio(triangle, 2), 7.5 * 3 / 2);
  EXPECT_EQ(Plan(Build({triangle})).guarantee, std::nullopt);
}

TEST(Planner, DropsTheGuaranteeOnceItsConditionsBreak) {
  const std::vector<void (*)(Pool&)> disturbances = {
      [](Pool& pool) { pool.Withdraw(ParticipantId{0}); },
      [](Pool& pool) { Must(pool.SetPaused(ParticipantId{0}, true)); },
      [](Pool& pool) { Must(pool.SetBlocked({{{"a", "x"}}}, true)); },
      [](Pool& pool) { Must(pool.Correct({ProbeId{0}, {Outcome::kSuccess}})); },
      [](Pool& pool) { Must(pool.StartRound({.pairs = {Plan(pool).pairs[0]}})); },
      [](Pool& pool) { PlayRound(pool, /*max_probes=*/1); }};
  for (const auto disturb : disturbances) {
    Pool pool = ScheduledPool();
    PlayRound(pool);
    EndPending(pool, Outcome::kFailure);
    disturb(pool);
    EXPECT_EQ(pool.state().guarantee, std::nullopt);
    EndPending(pool, Outcome::kFailure);
    EXPECT_EQ(Plan(pool).guarantee, std::nullopt);
  }
}

TEST(Planner, DrawsAgainAndRestatesTheGuaranteeAfterANewPair) {
  Pool pool = ScheduledPool();
  PlayRound(pool);
  EndPending(pool, Outcome::kFailure);
  Must(pool.Add({{{"late"}}, {{{"late", "a"}, 1, 100}}}));
  const RoundPlan plan = Plan(pool);
  EXPECT_TRUE(plan.schedule.has_value());
  EXPECT_EQ(plan.guarantee.value().since_round, 2);
}

TEST(Planner, ComesBackToAPairThatWasCancelled) {
  Pool pool = Build({{{"a", "b"}}, {.strategy = "round-color-probe"}});
  PlayRound(pool);
  EndPending(pool, Outcome::kCancelled);
  EXPECT_THAT(PlayRound(pool), ElementsAre("a-b"));
}

TEST(Planner, EndsWithASpentScheduleUnlessThePoolGoesOn) {
  // LP1 spends all of the hub on the sure pair, and then fate disagrees.
  Pool pool = Build({{{"hub", "a", 1, 2}, {"hub", "b", 0.5}}, {.strategy = "round-color-probe"}});
  EXPECT_THAT(PlayRound(pool), ElementsAre("a-hub"));
  EndPending(pool, Outcome::kFailure);
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kScheduleSpent);

  Must(pool.SetSettings({.strategy = "round-color-probe", .continue_after_schedule = true}));
  EXPECT_THAT(PlayRound(pool), ElementsAre("b-hub"));
  EXPECT_EQ(pool.state().rounds[pool.round_count()].strategy, DefaultStrategy().name);
  EXPECT_EQ(pool.state().guarantee, (Guarantee{5, 1}));
}

TEST(Planner, SaysWhyARoundIsEmpty) {
  Pool pool = Build({{{"a", "b"}, {"b", "c"}}, {.strategy = "max-weight", .max_rounds = 2}});
  PlayRound(pool);
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kAwaitingOutcomes);
  EndPending(pool, Outcome::kCancelled);
  PlayRound(pool);
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kRoundLimit);
}

TEST(Planner, TellsAPausedPoolFromOneThatHasEnded) {
  Pool pool = Build({.pairs = {{"a", "b"}}});
  Must(pool.SetPaused(ParticipantId{0}, true));
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kPaused);
  pool.Withdraw(ParticipantId{1});
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kNoCandidates);
}

TEST(Planner, GivesARoundAndValidBoundsEvenIfStoppedAtOnce) {
  Rng rng(19);
  for (int trial = 0; trial < 100; ++trial) {
    PoolSpec spec = RandomPool(rng, 12, 20);
    spec.settings.strategy = "lookahead";
    const Pool pool = Build(spec);
    const StopToken stop([] { return true; });
    const Position position(pool, stop);
    EXPECT_EQ(Must(PlanRound(pool, position, {})).pairs.empty(), Plan(pool).pairs.empty());
    spec.settings.strategy = "max-weight";
    EXPECT_GE(Must(ProveBounds(position)).upper_bound * (1 + 1e-9), ExpectedGain(Build(spec), 0));
  }
}

TEST(Revalidate, KeepsWhatIsStillValidAndClaimsNothing) {
  Pool pool = ScheduledPool();
  RoundPlan plan = Plan(pool);
  pool.Withdraw(Must(pool.FindParticipant("a")));
  Revalidate(pool, plan);
  EXPECT_THAT(plan.pairs, SizeIs(2));
  Must(pool.StartRound(plan));
  EXPECT_EQ(pool.state().guarantee, std::nullopt);
  EXPECT_EQ(pool.state().schedule, std::nullopt);
}

TEST(Revalidate, HonoursLimitsThatWereLoweredMeanwhile) {
  Pool pool = ScheduledPool();
  PlayRound(pool);
  EndPending(pool, Outcome::kFailure);
  RoundPlan plan = Plan(pool);
  Must(pool.SetSettings({.strategy = "max-weight", .max_probes_per_round = 1}));
  Revalidate(pool, plan);
  EXPECT_THAT(plan.pairs, SizeIs(1));
  Must(pool.SetSettings({.strategy = "max-weight", .max_rounds = 1}));
  Revalidate(pool, plan);
  EXPECT_THAT(plan.pairs, IsEmpty());
}

TEST(SitOuts, GiveEachPersonTheirOwnReason) {
  Pool pool = Build({.pairs = {{"in1", "in2", 0.9},
                               {"in1", "rival"},
                               {"spare1", "spare2"},
                               {"paused", "lonely"},
                               {"spent", "in2"},
                               {"busy1", "busy2"}},
                     .patience = {{"spent", 0}}});
  Must(pool.SetPaused(Must(pool.FindParticipant("paused")), true));
  Must(testing::Probe(pool, "busy1", "busy2"));
  const SitOuts reasons = ExplainSitOuts(pool, Plan(pool, 1), 1);
  for (const auto& [id, reason] : {std::pair{"in1", SitOut::kNone},
                                   {"rival", SitOut::kCandidatesTaken},
                                   {"spare1", SitOut::kNoTable},
                                   {"paused", SitOut::kPaused},
                                   {"lonely", SitOut::kNoCandidate},
                                   {"spent", SitOut::kOutOfPatience},
                                   {"busy1", SitOut::kPending}}) {
    EXPECT_EQ(reasons[Must(pool.FindParticipant(id))], reason) << id;
  }
}

TEST(SitOuts, TellWhoIsHeldForALaterRoundOfTheSchedule) {
  const Pool pool = Build({{{"hub", "a"}, {"hub", "b"}}, {.strategy = "round-color-probe"}});
  const SitOuts reasons = ExplainSitOuts(pool, Plan(pool), std::nullopt);
  EXPECT_EQ(std::count(reasons.begin(), reasons.end(), SitOut::kHeldForLater), 1);
}

TEST(Bounds, CountAPendingProbeAndWhatItsFailureWouldOpen) {
  Pool pool = Build({.pairs = {{"a", "b", 0.75, 4}, {"b", "c", 1, 2}}});
  Must(testing::Probe(pool, "a", "b"));
  const StopToken never;
  EXPECT_NEAR(Must(ProveBounds(Position(pool, never))).upper_bound, 0.75 * 4 + 0.25 * 2, 1e-9);
}

}  // namespace
}  // namespace matchprobe::pairing
