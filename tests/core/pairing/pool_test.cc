#include "core/pairing/pool.h"

#include <cmath>

#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;
using enum Outcome;
using testing::Probe;

// The path a - b - c - d, and everyone has patience 2.
class PoolTest : public ::testing::Test {
 protected:
  ParticipantId Id(const char* id) const { return Must(pool.FindParticipant(id)); }
  absl::Status Correct(const pairing::Report& report) {
    return pool.Correct(Must(pool.Resolve(report))).status();
  }
  void Play(const char* a, const char* b, Outcome outcome) {
    Must(Probe(pool, a, b));
    Must(Tell(pool, {PairKey{a, b}, outcome}));
  }

  Pool pool = Build({.pairs = {{"a", "b", 0.5, 2}, {"b", "c", 0.5, 3}, {"c", "d", 0.5, 4}},
                     .settings = {.strategy = "max-weight", .default_patience = 2}});
};

TEST_F(PoolTest, SuccessMatchesBothForGood) {
  Play("a", "b", kSuccess);
  EXPECT_EQ(pool.totals().matched_weight(), 2);
  EXPECT_EQ(pool.totals().match_count(), 1);
  EXPECT_TRUE(
      Fails(Probe(pool, "b", "c"), reason::kParticipantUnavailable, "\"b\" is already matched"));
}

TEST_F(PoolTest, FailureRemovesThePairAndCostsBothPatience) {
  Play("a", "b", kFailure);
  EXPECT_EQ(pool.PatienceLeft(Id("a")), 1);
  EXPECT_EQ(pool.PatienceLeft(Id("b")), 1);
  Must(pool.UpdatePairs({{{{"b", "a"}, 0.9}}}));
  EXPECT_TRUE(Fails(Probe(pool, "a", "b"), reason::kPairUnavailable, "has failed"));
}

TEST_F(PoolTest, NoShowCostsOnlyTheAbsentAndThePairMayReturn) {
  for (const char* probe : {"1", "2"}) {
    Must(Probe(pool, "a", "b"));
    Must(Tell(pool, {probe, kNoShow, {"b"}}));
  }
  EXPECT_EQ(pool.PatienceLeft(Id("a")), 2);
  EXPECT_TRUE(Fails(Probe(pool, "a", "b"), reason::kParticipantUnavailable, "no patience left"));
}

TEST_F(PoolTest, CancellationCostsNothing) {
  Play("a", "b", kCancelled);
  EXPECT_EQ(pool.PatienceLeft(Id("a")), 2);
  EXPECT_TRUE(Probe(pool, "a", "b").ok());
}

TEST_F(PoolTest, WithdrawalCancelsThePendingProbeAndRejoiningKeepsHistory) {
  Play("a", "b", kFailure);
  Must(Probe(pool, "b", "c"));
  pool.Withdraw(Id("b"));
  EXPECT_EQ(pool[ProbeId{1}].result.outcome, kCancelled);
  EXPECT_EQ(pool.StatusOf(Id("c")), ParticipantStatus::kWaiting);
  EXPECT_TRUE(Fails(Probe(pool, "b", "c"), reason::kParticipantUnavailable, "has withdrawn"));

  Must(pool.Add({.participants = {{"b"}}}));
  EXPECT_EQ(pool.PatienceLeft(Id("b")), 1);
  EXPECT_TRUE(Fails(Probe(pool, "a", "b"), reason::kPairUnavailable));
}

TEST_F(PoolTest, PausesAndBlocksHoldUntilLifted) {
  Must(pool.SetPaused(Id("a"), true));
  Must(pool.SetBlocked({{{"d", "c"}}}, true));
  EXPECT_TRUE(Fails(Probe(pool, "a", "b"), reason::kParticipantUnavailable, "is paused"));
  EXPECT_TRUE(Fails(Probe(pool, "c", "d"), reason::kPairUnavailable, "is blocked"));
  Must(pool.SetPaused(Id("a"), false));
  Must(pool.SetBlocked({{{"c", "d"}}}, false));
  EXPECT_THAT(PlayRound(pool), ::testing::ElementsAre("a-b", "c-d"));
}

TEST_F(PoolTest, AManualProbeObeysTheLimitsOnRoundsAndTables) {
  Must(pool.SetSettings({.strategy = "max-weight", .max_rounds = 1, .max_probes_per_round = 1}));
  Play("a", "b", kFailure);
  EXPECT_TRUE(Fails(pool.AddProbe(Must(pool.FindPair({"b", "c"}))), reason::kParticipantUnavailable,
                    "already has a probe in round 1"));
  EXPECT_TRUE(Fails(pool.AddProbe(Must(pool.FindPair({"c", "d"}))), reason::kRoundFull));
  EXPECT_TRUE(Fails(Probe(pool, "c", "d"), reason::kRoundLimit));
}

TEST_F(PoolTest, AMatchIsWorthWhatItWasWhenIssued) {
  Must(Probe(pool, "a", "b"));
  Must(pool.UpdatePairs({{{.key = {"a", "b"}, .weight = 100}}}));
  Must(Tell(pool, {"1", kSuccess}));
  EXPECT_EQ(pool.totals().matched_weight(), 2);
}

TEST_F(PoolTest, TheSameOutcomeAgainIsNoNewsAndAnotherIsRefused) {
  Play("a", "b", kSuccess);
  const State before = pool.state();
  EXPECT_TRUE(Tell(pool, {"1", kSuccess}).ok());
  EXPECT_TRUE(Fails(Tell(pool, {"1", kFailure}), reason::kOutcomeDiffers, "probe 1"));
  EXPECT_TRUE(Fails(Tell(pool, {"2", kFailure}), reason::kProbeNotFound, "never issued"));
  EXPECT_TRUE(Fails(Tell(pool, {"01", kSuccess}), reason::kProbeNotFound));
  EXPECT_TRUE(Fails(Tell(pool, {PairKey{"c", "d"}, kFailure}), reason::kProbeNotFound));
  EXPECT_TRUE(Fails(Tell(pool, {"1", kNoShow}), reason::kInvalidValue, "who was absent"));
  EXPECT_TRUE(Fails(Tell(pool, {"1", kNoShow, {"c"}}), reason::kInvalidValue, "is not in probe 1"));
  EXPECT_EQ(pool.state(), before);
}

TEST_F(PoolTest, ABatchOfOutcomesIsAllOrNothing) {
  PlayRound(pool);
  const std::vector<Verdict> batch = {
      {ProbeId{0}, {kSuccess}}, {ProbeId{1}, {kSuccess}}, {ProbeId{1}, {kFailure}}};
  EXPECT_TRUE(Fails(pool.Record(batch), reason::kConflictingEntries, "reports[2]"));
  EXPECT_EQ(pool.totals().pending_count(), 2);
}

TEST_F(PoolTest, ACorrectionLeavesNoTraceOfTheMistake) {
  Play("a", "b", kSuccess);
  Must(Correct({"1", kFailure}));
  EXPECT_EQ(pool.totals().matched_weight(), 0);
  EXPECT_EQ(pool.PatienceLeft(Id("a")), 1);
  Must(Correct({"1", kPending}));
  EXPECT_EQ(pool.PatienceLeft(Id("a")), 2);
  EXPECT_TRUE(Fails(Correct({"1", kSuccess}), reason::kNothingToCorrect));
}

TEST_F(PoolTest, ACorrectionCannotMatchSomeoneWhoWasProbedLater) {
  Play("a", "b", kFailure);
  Must(Probe(pool, "b", "c"));
  EXPECT_TRUE(Fails(Correct({"1", kSuccess}), reason::kCorrectionConflicts, "probe 2"));
  Must(Tell(pool, {"2", kCancelled}));
  EXPECT_TRUE(Correct({"1", kSuccess}).ok());
  EXPECT_TRUE(Fails(Correct({"2", kSuccess}), reason::kCorrectionConflicts, "probe 1"));
}

TEST_F(PoolTest, ACorrectionCannotMakeALaterProbeRepeatAFailureOrExceedPatience) {
  Play("a", "b", kCancelled);
  Play("a", "b", kFailure);
  EXPECT_TRUE(Fails(Correct({"1", kFailure}), reason::kCorrectionConflicts, "tried again"));
  Must(Probe(pool, "b", "c"));
  EXPECT_TRUE(Fails(Correct({"1", kNoShow, {"b"}}), reason::kCorrectionConflicts, "no patience"));
  EXPECT_TRUE(Correct({"1", kNoShow, {"a"}}).ok());
}

TEST_F(PoolTest, BadEntriesAreNamedAndChangeNothing) {
  const std::string long_id(257, 'x');
  struct Case {
    PairEntry entry;
    Reason reason;
    const char* words;
  };
  const State before = pool.state();
  for (const auto& [entry, reason, words] : std::vector<Case>{
           {{{"a", "d"}, 1.0000001}, reason::kInvalidValue, "pairs[1].probability"},
           {{{"a", "d"}, -0.1}, reason::kInvalidValue, "not -0.1"},
           {{{"a", "d"}, std::nan("")}, reason::kInvalidValue, "pairs[1].probability"},
           {{{"a", "d"}}, reason::kInvalidValue, "probability is missing"},
           {{{"a", "d"}, 0.5, -1}, reason::kInvalidValue, "pairs[1].weight"},
           {{{"a", "d"}, 0.5, 1e13}, reason::kInvalidValue, "pairs[1].weight"},
           {{{"a", "d"}, 0.5, std::nan("")}, reason::kInvalidValue, "pairs[1].weight"},
           {{{"a", "a"}, 0.5}, reason::kInvalidValue, "with themselves"},
           {{{"a", ""}, 0.5}, reason::kInvalidValue, "pairs[1].b"},
           {{{long_id, "a"}, 0.5}, reason::kInvalidValue, "257 bytes"},
           {{{"a", "A"}, 0.5}, reason::kParticipantNotFound, "pairs[1].b: \"A\""},
           {{{"e", "a"}, 0.6}, reason::kConflictingEntries, "pairs[1]"},
           {{{"b", "a"}, 0.6, 2}, reason::kPairExists, "pairs[1]"}}) {
    EXPECT_TRUE(Fails(pool.Add({{{"e"}}, {{{"a", "e"}, 0.5}, entry}}), reason, words)) << words;
    EXPECT_EQ(pool.state(), before);
  }
  EXPECT_TRUE(Fails(pool.Add({{{"e", -1}}}), reason::kInvalidValue, "participants[0].patience"));
  EXPECT_EQ(pool.state(), before);
}

TEST_F(PoolTest, ARepeatWithTheSameValuesCountsOnce) {
  EXPECT_EQ(Must(pool.Add({{{"a"}}, {{{"b", "a"}, 0.5, 2}}})), Effect::kNone);
  EXPECT_EQ(Must(pool.Add({{}, {{{"a", "d"}, 0.5}, {{"d", "a"}, 0.5, 1}}})), Effect::kChanged);
  EXPECT_EQ(pool.state().pairs.size(), 4);
}

}  // namespace
}  // namespace matchprobe::pairing
