// Availability by round, earlier meetings and fairness, against plain enumeration.

#include <set>

#include "core/pairing/bounds.h"
#include "core/pairing/sit_outs.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr int kRounds = 3;

void SetRounds(Pool& pool, const std::string& id, std::vector<RoundSpan> spans) {
  Must(pool.UpdateParticipants(
      {{{.id = id, .attendance = std::move(spans), .keeps_patience = true}}}));
}

// Gives some a random set of the first rounds. Returns each one's as bits, from the lowest.
std::vector<unsigned> DrawAttendance(Pool& pool, Rng& rng) {
  std::vector<unsigned> masks;
  for (const ParticipantId id : pool.state().participants.ids()) {
    masks.push_back(rng.Chance(0.4) ? ~0U : Between(rng, 1, (1U << kRounds) - 1U));
    if (masks.back() == ~0U) continue;
    std::vector<RoundSpan> spans;
    for (unsigned bit = 0; bit < kRounds; ++bit) {
      const int round = static_cast<int>(bit) + 1;
      if ((masks.back() >> bit & 1U) != 0) spans.push_back({round, round});
    }
    SetRounds(pool, pool[id].id, spans);
  }
  return masks;
}

// Every set of pairs that could be the next round, the empty one first.
std::vector<std::vector<PairId>> AllRounds(const Pool& pool, const std::vector<unsigned>& masks,
                                           unsigned round) {
  std::vector<std::vector<PairId>> rounds(1);
  for (const PairId pair : pool.state().pairs.ids()) {
    const auto [a, b] = pool[pair].members;
    const unsigned both = masks[Index(a)] & masks[Index(b)];
    if (!pool.CanProbe(pair) || pool[pair].expected_weight() == 0 ||
        (both >> std::min(round - 1, 31U) & 1U) == 0)
      continue;
    for (std::vector<PairId> more : std::vector(rounds)) {
      more.push_back(pair);
      std::set<ParticipantId> people;
      for (const PairId each : more)
        people.insert(pool[each].members.begin(), pool[each].members.end());
      if (people.size() == 2 * more.size() &&
          std::ssize(more) <= pool.settings().max_probes_per_round.value_or(99))
        rounds.push_back(more);
    }
  }
  return rounds;
}

// `pool` itself knows of no attendance, and has no limit on rounds.
double BestValue(const Pool& pool, const std::vector<unsigned>& masks, unsigned round) {
  if (round > kRounds) return pool.totals().matched_weight();
  double best = 0;
  for (const std::vector<PairId>& pairs : AllRounds(pool, masks, round)) {
    double value = 0;
    for (unsigned luck = 0; luck < 1U << pairs.size(); ++luck) {
      Pool after = pool;
      if (!pairs.empty()) Must(after.StartRound({.pairs = pairs}));
      double chance = 1;
      for (size_t i = 0; i < pairs.size(); ++i) {
        const bool succeeds = (luck >> i & 1U) != 0;
        chance *= succeeds ? pool[pairs[i]].probability : 1 - pool[pairs[i]].probability;
        const auto probe = static_cast<ProbeId>(pool.state().probes.size() + i);
        Must(after.Record({{{probe, {succeeds ? Outcome::kSuccess : Outcome::kFailure}}}}));
      }
      value += chance * BestValue(after, masks, round + 1);
    }
    best = std::max(best, value);
  }
  return best;
}

// Starts the next round with its sit-outs, as the server does.
RoundPlan Start(Pool& pool) {
  RoundPlan plan = Plan(pool);
  if (plan.pairs.empty()) return plan;
  plan.round.sit_out_changes =
      pool.state().rounds.ChangesTo(ExplainSitOuts(pool, plan, std::nullopt));
  Must(pool.StartRound(plan));
  return plan;
}

TEST(Attendance, LeavesTheBoundAboveTheBestPlay) {
  Rng rng(1);
  for (int trial = 0; trial < 150; ++trial) {
    PoolSpec spec = RandomPool(rng, 5, 5);
    spec.settings.max_rounds.reset();
    const Pool plain = Build(spec);
    spec.settings.max_rounds = kRounds;
    Pool pool = Build(spec);
    const std::vector<unsigned> masks = DrawAttendance(pool, rng);
    const StopToken never;
    EXPECT_GE(Must(ProveBounds(Position(pool, never))).upper_bound,
              BestValue(plain, masks, 1) - 1e-7)
        << trial;
  }
}

TEST(Attendance, IsKeptByEveryStrategyAndWastesNoRound) {
  Rng rng(2);
  for (int trial = 0; trial < 600; ++trial) {
    const Strategy& strategy = Strategies()[trial % Strategies().size()];
    PoolSpec spec = RandomPool(rng, 6, 7);
    spec.settings.strategy = strategy.name;
    if (strategy.pace == Pace::kOneAtATime) spec.settings.max_rounds.reset();
    Pool pool = Build(spec);
    const std::vector<unsigned> masks = DrawAttendance(pool, rng);
    if (const StopToken never; !CheckServes(strategy, Position(pool, never)).ok()) continue;
    for (bool goes_on = true; goes_on; EndPending(pool, Outcome::kFailure)) {
      const Pool before = pool;
      const RoundPlan plan = Start(pool);
      goes_on = !plan.pairs.empty();
      if (!goes_on && strategy.pace != Pace::kAdaptive) break;
      const int last_empty =
          goes_on ? pool.round_count() - 1
                  : spec.settings.max_rounds.value_or(before.round_count() + kRounds);
      for (int round = before.round_count() + 1; round <= last_empty; ++round) {
        ASSERT_EQ(AllRounds(before, masks, round).size(), 1) << trial;
      }
      if (!goes_on) break;
      EXPECT_THAT(AllRounds(before, masks, pool.round_count()),
                  ::testing::Contains(::testing::UnorderedElementsAreArray(plan.pairs)));
      EXPECT_TRUE(!pool.HasAbsences() || !plan.guarantee);
    }
  }
}

TEST(Attendance, LookaheadServesWhoeverLeavesFirst) {
  Pool pool = Build({{{"host", "stays", 0.3, 1.2}, {"host", "leaves", 0.3, 1}},
                     {.strategy = "lookahead", .max_rounds = 2}});
  EXPECT_EQ(Name(pool, Plan(pool).pairs.at(0)), "host-stays");
  SetRounds(pool, "leaves", {{1, 1}});
  EXPECT_THAT(PlayRound(pool), ElementsAre("host-leaves"));
}

TEST(Attendance, RoundsInWhichNobodyCanMeetPassAndSayWhy) {
  Pool pool = Build({{{"a", "b"}, {"a", "c"}}});
  SetRounds(pool, "b", {{1, 1}});
  SetRounds(pool, "c", {{4}});
  Start(pool);
  EndPending(pool, Outcome::kFailure);
  EXPECT_TRUE(Fails(testing::Probe(pool, "a", "c"), reason::kParticipantUnavailable,
                    "not available in round 2"));
  EXPECT_EQ(Start(pool).empty_rounds, 2);
  using enum SitOut;
  const auto sit_outs = [&](int round) {
    const SitOuts all = pool.state().rounds.SitOutsOf(round);
    return std::vector(all.begin(), all.end());
  };
  EXPECT_THAT(sit_outs(3), ElementsAre(kNoCandidate, kAway, kAway));
  EXPECT_THAT(sit_outs(4), ElementsAre(kNone, kAway, kNone));
}

TEST(EarlierMeetings, BlockAPairWheneverItIsAdded) {
  Pool pool = Build({{{"a", "b"}}});
  EXPECT_EQ(Must(pool.Add({.earlier_meetings = {{"b", "a"}, {"late", "a"}}})), Effect::kChanged);
  EXPECT_EQ(Must(pool.Add({.earlier_meetings = {{"a", "b"}}})), Effect::kNone);
  Must(pool.Add({{{"late"}}, {{{"a", "late"}, 1}, {{"b", "late"}, 0.1}}}));
  EXPECT_THAT(PlayRound(pool), ElementsAre("b-late"));
}

std::set<std::string> PeopleIn(const Pool& pool, const std::vector<PairId>& pairs) {
  std::set<std::string> ids;
  for (const PairId pair : pairs) {
    for (const ParticipantId member : pool[pair].members) ids.insert(pool[member].id);
  }
  return ids;
}

TEST(Fairness, SeatsAllWhoAreDueIfAnyRoundCanAndElseNamesTheRest) {
  Rng rng(3);
  int tight_rounds = 0;
  for (int trial = 0; trial < 600; ++trial) {
    PoolSpec spec = RandomPool(rng, 7, 10);
    spec.settings.strategy = std::array{"lookahead", "max-weight", "round-color-probe"}[trial % 3];
    spec.settings.max_sit_outs = Between(rng, 0, 2);
    Pool pool = Build(spec);
    const std::vector<unsigned> always(pool.state().participants.size(), ~0U);
    for (std::map<std::string, int> waits;; EndPending(pool, Outcome::kFailure)) {
      const std::vector<std::vector<PairId>> rounds = AllRounds(pool, always, 1);
      const RoundPlan plan = Start(pool);
      if (plan.pairs.empty()) break;
      std::set<std::string> eligible;
      for (const std::vector<PairId>& round : rounds) eligible.merge(PeopleIn(pool, round));
      const auto left_out = [&](const std::vector<PairId>& round) {
        std::vector<std::string> ids;
        for (const std::string& id : eligible) {
          if (waits[id] >= spec.settings.max_sit_outs && !PeopleIn(pool, round).contains(id))
            ids.push_back(id);
        }
        return ids;
      };
      const bool can_serve_all =
          std::ranges::any_of(rounds, [&](const auto& round) { return left_out(round).empty(); });
      ASSERT_EQ(plan.round.unserved, left_out(plan.pairs)) << trial;
      ASSERT_EQ(plan.round.unserved.empty(), can_serve_all) << trial;
      if (can_serve_all && !left_out({}).empty()) ++tight_rounds;
      for (const std::string& id : eligible)
        waits[id] = PeopleIn(pool, plan.pairs).contains(id) ? 0 : waits[id] + 1;
    }
  }
  EXPECT_GT(tight_rounds, 100);
}

TEST(Fairness, NamesADueGuestWhosePartnerPausedDuringPlanning) {
  Pool pool = Build({.pairs = {{"a", "b"}, {"c", "d"}},
                     .settings = {.strategy = "lookahead", .max_sit_outs = 0}});
  RoundPlan plan = Plan(pool);
  ASSERT_THAT(plan.round.unserved, IsEmpty());
  Must(pool.SetPaused(Must(pool.FindParticipant("b")), true));
  Revalidate(pool, plan);
  EXPECT_THAT(PeopleIn(pool, plan.pairs), ElementsAre("c", "d"));
  EXPECT_THAT(plan.round.unserved, ElementsAre("a"));
}

TEST(Fairness, StartsEarlyEnoughWhereTablesAreJustEnough) {
  PoolSpec spec{
      .settings = {
          .strategy = "lookahead", .max_rounds = 6, .max_probes_per_round = 2, .max_sit_outs = 2}};
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 6; ++j)
      spec.pairs.push_back(
          {absl::StrCat("a", i), absl::StrCat("b", j), 0.1, (1.0 + i * i) * (1 + j * j)});
  }
  Pool pool = Build(spec);
  for (int round = 1; round <= 6; ++round) {
    EXPECT_THAT(Start(pool).round.unserved, IsEmpty()) << round;
    EndPending(pool, Outcome::kFailure);
  }
  EXPECT_EQ(pool.round_count(), 6);
}

}  // namespace
}  // namespace matchprobe::pairing
