#include <gmock/gmock.h>

#include <set>

#include "core/dating/bounds.h"
#include "core/dating/simulator.h"
#include "tests/core/dating/evenings.h"

namespace matchprobe::dating {

namespace {

int SpreadOfDates(const Pool& pool, char prefix) {
  std::set<size_t> counts;
  for (const ParticipantId id : pool.state().guests.ids()) {
    if (pool[id].id[0] == prefix) counts.insert(pool.EveningOf(id).size());
  }
  return static_cast<int>(*counts.rbegin() - *counts.begin());
}

void ExpectEveryoneMeets(const Evening& evening, Rng& rng) {
  Pool pool = evening.Build();
  while (!Play(pool, rng).empty()) {
  }
  EXPECT_EQ(pool.counts().dates, pool.candidates().pair_count()) << evening.ids.size() << " guests";
  EXPECT_EQ(Plan(pool).empty_reason, EmptyReason::kAllMet);
}

TEST(SeatingTest, ARoundFillsTheMostTablesAndIsThenTheBestByBruteForce) {
  Rng rng(1);
  for (int trial = 0; trial < 150; ++trial) {
    Evening evening{.rules = {.max_matches = 5, .learns = false, .has_equal_dates = false}};
    evening.With(Between(rng, 2, 8), "g").WithPairs(0.6, rng);
    if (rng.Chance(0.5)) evening.settings.max_probes_per_round = Between(rng, 1, 3);
    Pool pool = evening.Build();
    Play(pool, rng);
    const learning::Model model = ModelOf(pool);
    const auto worth_of = [&](Members members) {
      const Date date = DraftDate(pool, model, members);
      return date.probability() * date.worth;
    };
    std::pair<size_t, double> best;
    for (const std::vector<Members>& seating : EverySeating(pool)) {
      double sum = 0;
      for (const Members members : seating) sum += worth_of(members);
      best = std::max(best, {seating.size(), sum});
    }
    const RoundPlan plan = Plan(pool);
    double sum = 0;
    for (const Date& date : plan.dates) sum += worth_of(date.members);
    ASSERT_EQ(plan.dates.size(), best.first) << trial;
    ASSERT_NEAR(sum, best.second, 1e-4) << trial;
  }
}

TEST(SeatingTest, EveryoneMeetsEveryoneInTheFewestRounds) {
  Rng rng(2);
  for (const int count : {2, 3, 6, 7, 10, 13, 22}) {
    Evening evening{
        .settings = {.strategy = "lookahead", .seed = rng.Next(), .max_rounds = (count - 1) | 1}};
    ExpectEveryoneMeets(evening.With(count, "g").WithPairs(1, rng), rng);
  }
}

TEST(SeatingTest, TwoSidesAllMeetInAsManyRoundsAsAnyoneHasPartners) {
  Rng rng(3);
  for (int trial = 0; trial < 30; ++trial) {
    const size_t women = Between(rng, 2, 9);
    Evening evening;
    evening.WithSides(static_cast<int>(women), Between(rng, 2, 9))
        .WithPairs(trial % 2 == 0 ? 1 : 0.8, rng,
                   [&](size_t i, size_t j) { return i >= women && j < women; });
    const Pool unplayed = evening.Build();
    for (const ParticipantId id : unplayed.state().guests.ids()) {
      evening.settings.max_rounds =
          std::max(evening.settings.max_rounds.value_or(1), unplayed.candidates().PartnerCount(id));
    }
    ExpectEveryoneMeets(evening, rng);
  }
}

TEST(SeatingTest, GuestsTakeTurnsToSitOutWhateverTheirOdds) {
  Rng rng(4);
  for (const std::optional<int> tables : {std::optional<int>(), {2}, {3}}) {
    Evening open{
        .settings = {.strategy = "lookahead", .max_rounds = 4, .max_probes_per_round = tables}};
    Evening sided{.settings = open.settings};
    Pool one = open.With(9, "g").WithPairs(1, rng).Build();
    Pool two = sided.WithSides(6, 9).Build();
    for (int round = 0; round < 4; ++round) {
      EXPECT_EQ(std::ssize(Play(one, rng)), tables.value_or(4));
      EXPECT_EQ(std::ssize(Play(two, rng)), tables.value_or(6));
      EXPECT_LE(
          std::max({SpreadOfDates(one, 'g'), SpreadOfDates(two, 'w'), SpreadOfDates(two, 'm')}), 1);
    }
  }
}

TEST(SeatingTest, OneSideKeepsItsTablesAndAFixedGuestNeverMoves) {
  Rng rng(5);
  Evening sided;
  Evening open{.rules = {.tables = {5, 3}}};
  open.With(10, "g").contents.participants[4].table = 2;
  Pool two = sided.WithSides(6, 8).Build();
  Pool one = open.Build();
  for (int round = 0; round < 6; ++round) {
    Play(two, rng);
    std::set<int> tables;
    for (const ProbeId id : Play(one, rng)) tables.insert(one[id].table);
    EXPECT_EQ(tables, (round == 0 ? std::set{1, 2, 3, 4, 5} : std::set{1, 2, 3}));
  }
  const auto tables_of = [](const Pool& pool, const std::string& id) {
    std::set<int> tables;
    for (const ProbeId date : pool.EveningOf(Who(pool, id))) tables.insert(pool[date].table);
    return tables;
  };
  for (int i = 0; i < 6; ++i) EXPECT_EQ(tables_of(two, absl::StrCat("w", i)).size(), 1U);
  EXPECT_EQ(tables_of(one, "g4"), std::set{2});
}

TEST(SeatingTest, ANewPlanLeavesPlayedRoundsAloneAndKeepsMostDates) {
  Evening evening;
  Pool pool = evening.WithSides(10, 10).Build();
  Must(PlanAhead(pool, {1, 6}, {}, StopToken()));
  Must(pool.Record({{Says(pool.ProbesOfRound(2)[0], 0, Answer::kYes)}}));
  const State before = pool.state();
  pool.Withdraw(Who(pool, "m3"));
  EXPECT_EQ(pool.counts().dates, 56);
  EXPECT_TRUE(Fails(pool.Reopen(2), reason::kRoundPlayed, "start from round 3"));
  Must(PlanAhead(pool, {3, 6}, {}, StopToken()));

  EXPECT_EQ(pool.counts().dates, 56);
  EXPECT_LE(SpreadOfDates(pool, 'w'), 1);
  int kept = 0;
  for (const ProbeId id : before.probes.ids()) {
    if (before.probes[id].round <= 2) {
      EXPECT_EQ(pool[id], before.probes[id]);
    }
    kept += pool[id].round > 2 && !pool[id].dropped && pool[id].table == before.probes[id].table
                ? 1
                : 0;
  }
  EXPECT_GE(kept, 32);
}

// The most weight that a planner who knows the odds can expect, by trying every round and result.
double BestPlay(const Pool& pool, const learning::Model& world) {
  double best = pool.totals().matched_weight();
  if (pool.state().rounds.Left(pool.settings()) == 0) return best;
  for (const std::vector<Members>& seating : EverySeating(pool)) {
    if (seating.empty()) continue;
    RoundPlan plan;
    for (const Members members : seating) plan.dates.push_back(DraftDate(pool, world, members));
    double mean = 0;
    for (unsigned matches = 0; matches < 1U << seating.size(); ++matches) {
      Pool next = pool;
      Must(next.StartRound(plan));
      double chance = 1;
      unsigned bits = matches;
      for (const ProbeId id : next.ProbesOfRound(next.round_count())) {
        const bool is_match = std::exchange(bits, bits / 2) % 2 == 1;
        chance *= is_match ? next[id].probability() : 1 - next[id].probability();
        Must(next.Record({{Verdict{id, is_match ? Outcome::kSuccess : Outcome::kFailure}}}));
      }
      mean += chance * BestPlay(next, world);
    }
    best = std::max(best, mean);
  }
  return best;
}

TEST(DatingBoundTest, NoPlayOfAKnownWorldBeatsItsBound) {
  Rng rng(6);
  double share = 0;
  constexpr int kTrials = 60;
  for (int trial = 0; trial < kTrials; ++trial) {
    Evening evening{.settings = {.strategy = "lookahead", .max_rounds = Between(rng, 1, 3)},
                    .rules = {.repeat_worth = Between(rng, 0, 2) / 2.0}};
    if (rng.Chance(0.3)) evening.rules.max_matches = Between(rng, 1, 2);
    if (rng.Chance(0.3)) evening.settings.default_patience = Between(rng, 1, 2);
    if (rng.Chance(0.3)) evening.settings.max_probes_per_round = 1;
    const Pool pool = evening.With(4, "g").WithPairs(0.9, rng).Build();
    const learning::Model world = DrawWorld(pool.state().guests, ModelOf(pool), rng.Next());
    const double bound = Must(BoundKnowing(pool, world, StopToken()));
    const double best = BestPlay(pool, world);
    ASSERT_LE(best, bound + 1e-6) << trial;
    // So do the looser ones that a deadline leaves.
    const StopToken at_once([] { return true; });
    ASSERT_LE(bound, Must(BoundKnowing(pool, world, at_once)) + 1e-6) << trial;
    ASSERT_LE(best, Must(EstimateBounds(pool, at_once)).upper_bound + 1e-6) << trial;
    share += best / bound / kTrials;
  }
  EXPECT_GT(share, 0.85);
}

TEST(DatingSimulationTest, LearningBeatsARotationAndStaysBelowTheBound) {
  Evening evening{.settings = {.strategy = "lookahead", .max_rounds = 6},
                  .rules = {.repeat_worth = 1}};
  const Pool pool = evening.WithSides(16, 16).Build();
  const simulation::Comparison comparison =
      Must(Simulate(pool, {{Must(FindStrategy("lookahead")), Must(FindStrategy("rotation"))}, 200},
                    {}, StopToken()));
  const double ours = comparison.performances[0].weight.mean;
  EXPECT_GT(ours, 1.04 * comparison.performances[1].weight.mean);
  EXPECT_LT(ours, Must(EstimateBounds(pool, StopToken())).upper_bound);
}

}  // namespace

}  // namespace matchprobe::dating
