// Properties that hold however a pool is played. The referee keeps its own books.

#include <set>

#include "core/pairing/strategy.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

class Referee {
 public:
  explicit Referee(const PoolSpec& spec) : spec_(spec) {}

  void Watch(const Pool& pool, const RoundPlan& plan) {
    EXPECT_LE(++rounds_, spec_.settings.max_rounds.value_or(1000));
    EXPECT_LE(std::ssize(plan.pairs), spec_.settings.max_probes_per_round.value_or(1000));
    for (const PairId pair : plan.pairs) {
      EXPECT_FALSE(failed_.contains(pair));
      EXPECT_GT(pool[pair].probability, 0);
      for (const ParticipantId member : pool[pair].members) {
        EXPECT_TRUE(engaged_.insert(member).second);
        const auto own = spec_.patience.find(pool[member].id);
        EXPECT_TRUE(own == spec_.patience.end() || used_[member] < own->second);
      }
    }
  }

  void Watch(const Pool& pool, const Verdict& verdict) {
    const PairId pair = pool[verdict.probe].pair;
    const Outcome outcome = verdict.result.outcome;
    if (outcome == Outcome::kFailure) failed_.insert(pair);
    for (const size_t i : {0, 1}) {
      if (outcome != Outcome::kSuccess) engaged_.erase(pool[pair].members[i]);
      if (outcome == Outcome::kFailure || verdict.result.absent[i]) ++used_[pool[pair].members[i]];
    }
  }

 private:
  const PoolSpec& spec_;
  int rounds_ = 0;
  std::set<PairId> failed_;
  std::set<ParticipantId> engaged_;
  std::map<ParticipantId, int> used_;
};

Result DrawResult(double probability, bool is_messy, Rng& rng) {
  if (is_messy && rng.Chance(0.1)) return {Outcome::kCancelled};
  if (is_messy && rng.Chance(0.1)) return {Outcome::kNoShow, {true, rng.Chance(0.3)}};
  return {rng.Chance(probability) ? Outcome::kSuccess : Outcome::kFailure};
}

// Plays to the end, and returns the rounds. A messy game has late outcomes, no-shows, cancellations
// and rounds with a lower limit. With `restarts`, the pool is rebuilt from its state for each
// round.
std::vector<std::vector<std::string>> Play(const PoolSpec& spec, bool is_messy, bool restarts) {
  Pool pool = Build(spec);
  Referee referee(spec);
  Rng rng(spec.settings.seed);
  std::vector<std::vector<std::string>> rounds;
  while (!::testing::Test::HasFailure()) {
    if (restarts) pool = Pool(pool.state());
    const RoundPlan plan =
        Plan(pool, is_messy && rng.Chance(0.2) ? std::optional(2) : std::nullopt);
    if (plan.pairs.empty() && pool.totals().pending_count() == 0) break;
    if (!plan.pairs.empty()) {
      referee.Watch(pool, plan);
      Must(pool.StartRound(plan));
      rounds.emplace_back();
      for (const PairId pair : plan.pairs) rounds.back().push_back(Name(pool, pair));
    }
    for (const ProbeId id : pool.state().probes.ids()) {
      if (pool[id].result.outcome != Outcome::kPending || (is_messy && rng.Chance(0.3))) continue;
      const Verdict verdict{id, DrawResult(pool[id].probability, is_messy, rng)};
      referee.Watch(pool, verdict);
      Must(pool.Record({&verdict, 1}));
    }
  }
  return rounds;
}

class PlayTest : public ::testing::TestWithParam<Strategy> {
 protected:
  // One that the strategy can serve.
  static PoolSpec NextPool(Rng& rng) {
    for (;;) {
      PoolSpec spec = RandomPool(rng, 14, 30);
      spec.settings.strategy = GetParam().name;
      spec.settings.continue_after_schedule = rng.Chance(0.3);
      const Pool pool = Build(spec);
      const StopToken never;
      if (CheckServes(GetParam(), Position(pool, never)).ok()) return spec;
    }
  }
};

TEST_P(PlayTest, KeepsEveryRuleAndComesToAnEnd) {
  Rng rng(7);
  size_t rounds = 0;
  for (int trial = 0; trial < 200; ++trial) {
    SCOPED_TRACE(trial);
    rounds += Play(NextPool(rng), /*is_messy=*/trial % 2 == 1, /*restarts=*/false).size();
  }
  EXPECT_GT(rounds, 200);
}

TEST_P(PlayTest, DependsOnNeitherRowOrderNorRestarts) {
  Rng rng(8);
  for (int trial = 0; trial < 60; ++trial) {
    const PoolSpec spec = NextPool(rng);
    PoolSpec shuffled = spec;
    Shuffle(shuffled.pairs, rng);
    for (PairSpec& pair : shuffled.pairs) {
      if (rng.Chance(0.5)) std::swap(pair.a, pair.b);
    }
    const bool is_messy = trial % 2 == 1;
    ASSERT_EQ(Play(spec, is_messy, /*restarts=*/false),
              Play(shuffled, is_messy, /*restarts=*/true));
  }
}

TEST_P(PlayTest, PlansAlikeForAPoolThatWasBuiltBitByBit) {
  Rng rng(9);
  for (int trial = 0; trial < 40; ++trial) {
    const PoolSpec spec = NextPool(rng);
    Pool whole = Build(spec);
    Pool grown = Build({.settings = spec.settings});
    for (const PairSpec& pair : spec.pairs) {
      Must(grown.Add({{{pair.b}, {pair.a}}, {{{pair.a, pair.b}, pair.p, pair.w}}}));
    }
    for (const auto& [id, patience] : spec.patience) {
      Must(grown.Add({{{id}}}));
      Must(grown.UpdateParticipants({{{id, patience}}}));
    }
    ASSERT_EQ(PlayRound(whole), PlayRound(grown));
  }
}

TEST_P(PlayTest, HasNothingToProbeInAPoolWithoutChances) {
  const Settings settings{.strategy = GetParam().name};
  for (const PoolSpec& spec :
       {PoolSpec{.settings = settings}, PoolSpec{.settings = settings, .patience = {{"alone", 3}}},
        PoolSpec{{{"a", "b", 0}, {"b", "c", 1, 0}}, settings},
        PoolSpec{{{"a", "b", 1}}, settings, {{"a", 0}}}}) {
    const RoundPlan plan = Plan(Build(spec));
    EXPECT_TRUE(plan.pairs.empty());
    EXPECT_EQ(plan.empty_reason, EmptyReason::kNoCandidates);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, PlayTest,
                         ::testing::ValuesIn(Strategies().begin(), Strategies().end()),
                         NameOfStrategy);

}  // namespace
}  // namespace matchprobe::pairing
