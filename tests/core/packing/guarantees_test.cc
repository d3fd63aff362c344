// Strategies, bounds and the simulator against independent answers.

#include <cmath>
#include <deque>
#include <map>
#include <set>

#include "core/packing/bounds.h"
#include "core/packing/first_order.h"
#include "core/packing/relaxation.h"
#include "core/packing/simulator.h"
#include "core/pairing/bounds.h"
#include "tests/core/packing/specs.h"

namespace matchprobe::packing {
namespace {

constexpr double kRoundingError = 1e-7;

// The best adaptive play, from the entries alone: it tries every set of items in every round.
class BruteForce {
 public:
  explicit BruteForce(const Spec& spec) : spec_(spec) {}

  double Optimum() {
    Stock stock;
    for (const ResourceEntry& entry : spec_.contents.resources) {
      stock.push_back(*entry.capacity);
      stock.push_back(entry.patience.value_or(spec_.settings.default_patience.value_or(99)));
    }
    return Best(0, stock, spec_.settings.max_rounds.value_or(99));
  }

 private:
  using Stock = std::vector<int>;  // Units and patience, for each resource in turn.

  static void Spend(Stock& stock, const auto& names, int offset) {
    for (const std::string_view name : names) --stock[2 * (name[0] - 'a') + offset];
  }

  bool Fits(unsigned round, Stock stock) const {
    for (; round != 0; round &= round - 1) {
      const ItemEntry& item = spec_.contents.items[std::countr_zero(round)];
      std::set<std::string_view> reach;
      for (const OutcomeEntry& o : item.outcomes) reach.insert(o.uses.begin(), o.uses.end());
      Spend(stock, reach, 0);
      if (!item.group) continue;
      for (const int offset : {0, 1}) Spend(stock, item.group->members, offset);
    }
    return std::ranges::min(stock) >= 0;
  }

  double Best(unsigned started, const Stock& stock, int rounds) {
    const auto [found, is_new] = memo_.try_emplace({started, stock, rounds});
    double& best = found->second;
    for (unsigned round = 1; is_new && rounds > 0 && round >> spec_.contents.items.size() == 0;
         ++round) {
      if ((round & started) == 0 && Fits(round, stock) &&
          std::popcount(round) <= spec_.settings.max_probes_per_round.value_or(99)) {
        best = std::max(best, Reveal(round, started | round, stock, rounds - 1));
      }
    }
    return best;
  }

  double Reveal(unsigned pending, unsigned started, const Stock& stock, int rounds) {
    if (pending == 0) return Best(started, stock, rounds);
    const auto after = [&](const auto& names, int offset) {
      Stock left = stock;
      Spend(left, names, offset);
      return Reveal(pending & (pending - 1), started, left, rounds);
    };
    const ItemEntry& item = spec_.contents.items[std::countr_zero(pending)];
    if (item.group) {
      const auto& [members, p, weight] = *item.group;
      return *p * (weight + after(members, 0)) + (1 - *p) * after(members, 1);
    }
    double value = 0;
    for (const auto& [id, p, weight, uses] : item.outcomes) value += *p * (weight + after(uses, 0));
    return value;
  }

  const Spec& spec_;
  std::map<std::tuple<unsigned, Stock, int>, double> memo_;
};

// What the pool's strategy ends with, exactly, given its own random choices.
double ExpectedTotal(Pool pool, uint64_t seed = 0) {
  if (pool.totals().pending_count() == 0) {
    RoundPlan plan = Plan(pool, {seed});
    if (plan.items.empty()) return pool.totals().matched_weight();
    Must(pool.StartRound(std::move(plan)));
  }
  const auto probe =
      static_cast<ProbeId>(pool.state().probes.size() - pool.totals().pending_count());
  const Item& item = pool[pool[probe].item];
  double total = 0;
  for (const Result& result : item.results) {
    Pool next = pool;
    Must(next.Record({{Must(pool.Resolve({.item = item.id, .result = result.id}))}}));
    total += result.probability * ExpectedTotal(std::move(next), seed);
  }
  return total;
}

Bounds BoundsOf(const Pool& pool) { return Must(ProveBounds(pool, StopToken())); }

Pool With(const char* strategy, Spec spec) {
  spec.settings.strategy = strategy;
  return spec.Build();
}

TEST(PackingGuarantees, EveryStrategyIsBelowTheOptimumWhichTheBoundsExceed) {
  Rng rng(1);
  std::map<std::string, double> shares;
  constexpr int kPools = 400;
  for (int trial = 0; trial < kPools; ++trial) {
    SCOPED_TRACE(trial);
    const Spec spec = RandomSpec(rng, 4, 5);
    const double optimum = BruteForce(spec).Optimum();
    const Bounds bounds = BoundsOf(spec.Build());
    ASSERT_LE(optimum, bounds.upper_bound + kRoundingError);
    ASSERT_LE(bounds.upper_bound, bounds.lp_bound);
    const StopToken at_once([] { return true; });
    ASSERT_LE(optimum, Must(ProveBounds(spec.Build(), at_once)).upper_bound + kRoundingError);
    for (const Strategy& strategy : Strategies()) {
      const double total = ExpectedTotal(With(strategy.name, spec), trial);
      ASSERT_LE(total, optimum + kRoundingError) << strategy.name;
      shares[strategy.name] += (optimum > 0 ? total / optimum : 1) / kPools;
    }
  }
  EXPECT_GT(shares["lookahead"], 0.99);
  EXPECT_GT(shares["lookahead"], shares["greedy"] + 0.01);
}

TEST(PackingGuarantees, BoundsHoldAroundPendingProbesEvenIfPatienceIsLowered) {
  Rng rng(2);
  for (int trial = 0; trial < 300; ++trial) {
    Spec spec = RandomSpec(rng, 3, 5);
    Pool pool = spec.Build();
    if (!pool.StartRound(Plan(pool)).ok()) continue;
    if (trial % 2 == 0) Must(pool.UpdateResources({{{.id = "a", .patience = 1}}}));
    ASSERT_LE(ExpectedTotal(pool), BoundsOf(pool).upper_bound + kRoundingError) << trial;
  }
}

TEST(PackingPaper, WinsItsShareOfTheLp) {
  Rng rng(3);
  for (int trial = 0; trial < 100; ++trial) {
    Spec spec = RandomSpec(rng, 4, 5);
    if (rng.Chance(0.3)) spec.settings.alpha = 1 + 4 * rng.Uniform();
    const Pool pool = With("paper", spec);
    const std::optional<Guarantee> guarantee = Plan(pool).guarantee;
    if (!guarantee) continue;
    const double promised = BoundsOf(pool).lp_bound / guarantee->ratio;
    std::vector<double> totals;
    simulation::Estimate total;
    do {
      totals.push_back(ExpectedTotal(pool, totals.size()));
      total = simulation::EstimateMean(totals);
    } while (totals.size() < 8 ||
             (totals.size() < 300 && total.mean - 2 * total.standard_error < promised));
    ASSERT_GE(total.mean + 3 * total.standard_error, promised) << trial;
  }
}

TEST(PackingPaper, StartsTheSameItemsAsIfEachHadARoundOfItsOwn) {
  Rng rng(4);
  for (int trial = 0; trial < 100; ++trial) {
    Spec spec = RandomSpec(rng, 5, 6);
    spec.settings = {.alpha = 1};
    const double together = ExpectedTotal(With("paper", spec), trial);
    spec.settings.max_probes_per_round = 1;
    ASSERT_NEAR(ExpectedTotal(With("paper", spec), trial), together, kRoundingError) << trial;
  }
}

TEST(PackingPaper, ClaimsKPlusOneIfOutcomesAreOrderedByInclusionAndOtherwiseTwoK) {
  const auto ratio = [](const ItemEntry& item, const Settings& settings = {}) {
    const Contents contents{{{"a"}, {"b"}, {"c", 2}}, {item, Group("other", {"a"})}};
    return Plan(With("paper", {contents, settings})).guarantee.value_or(Guarantee{0}).ratio;
  };
  const ItemEntry nested{"x", {{"1", 0.5, 1, {"a", "b", "c"}}, {"2", 0.5, 0, {"b"}}}};
  const ItemEntry crossed{"x", {{"1", 0.5, 1, {"a", "c"}}, {"2", 0.5, 0, {"b"}}}};
  EXPECT_EQ(ratio(nested), 4);
  EXPECT_EQ(ratio(crossed), 6);
  EXPECT_DOUBLE_EQ(ratio(nested, {.alpha = 2}), 4 / (1 - 1.0 / 16));
  EXPECT_DOUBLE_EQ(ratio(crossed, {.alpha = 6}), 8);
  EXPECT_EQ(ratio(Group("x", {"a", "b"}), {.default_patience = 2}), 5);
  EXPECT_EQ(ratio(Group("x", {"a", "c"}), {.default_patience = 2}), 8);
  EXPECT_EQ(ratio(nested, {.max_rounds = 2}), 4);
  EXPECT_EQ(ratio(Group("x", {"b"}), {.max_rounds = 1}), 0);
}

TEST(PackingBounds, APairingPoolStatedAsGroupsHasItsLp1) {
  Rng rng(5);
  for (int trial = 0; trial < 100; ++trial) {
    const pairing::Pool pairs = testing::Build(testing::RandomPool(rng, 9, 20));
    Spec spec{.settings = pairs.settings()};
    for (const Participant& person : pairs.state().participants) {
      spec.contents.resources.push_back({person.id, 1, person.patience});
    }
    for (const pairing::Pair& pair : pairs.state().pairs) {
      spec.contents.items.push_back(Group(Letter(spec.contents.items.size()),
                                          {pairs[pair.members[0]].id, pairs[pair.members[1]].id},
                                          pair.probability, pair.weight));
    }
    const StopToken never;
    const double lp1 = Must(ProveBounds(pairing::Position(pairs, never))).lp_bound;
    ASSERT_NEAR(BoundsOf(spec.Build()).lp_bound, lp1, 1e-6 * lp1) << trial;
  }
}

TEST(PackingBounds, AreTightOnAStarOfLongShots) {
  Spec star{{{{"hub"}}}};
  for (int i = 0; i < 20; ++i) star.contents.items.push_back(Group(Letter(i), {"hub"}, 0.05));
  EXPECT_NEAR(BoundsOf(star.Build()).lp_bound, 1, kRoundingError);
  EXPECT_NEAR(BoundsOf(star.Build()).upper_bound, 1 - std::pow(0.95, 20), kRoundingError);
  EXPECT_NEAR(ExpectedTotal(star.Build()), 1 - std::pow(0.95, 20), kRoundingError);
}

TEST(PackingFirstOrder, ClosesInOnTheSimplexMethodFromBothSides) {
  Rng rng(6);
  const StopToken never;
  for (int trial = 0; trial < 50; ++trial) {
    const solver::PackingLp lp = Relax(RemainingProblem(RandomSpec(rng, 10, 26).Build()));
    const double optimum = Must(solver::SolvePackingLp(lp, never)).value;
    FirstOrder method(lp);
    for (const int steps : {0, 10, 3000}) {
      method.Run(steps, never);
      ASSERT_LE(method.Certify().value, optimum + kRoundingError) << trial;
      ASSERT_GE(method.Certify().bound, optimum - kRoundingError) << trial;
    }
    ASSERT_LE(method.Certify().bound - method.Certify().value, 0.01 * optimum) << trial;
  }
}

TEST(PackingLookahead, TriesALongShotBeforeASureThingUnlessOnlyOneRoundIsLeft) {
  Spec spec{{{{"a"}}, {Group("sure", {"a"}, 1, 2), Group("prize", {"a"}, 0.1, 10)}}};
  EXPECT_DOUBLE_EQ(ExpectedTotal(spec.Build()), 1 + 0.9 * 2);
  EXPECT_DOUBLE_EQ(ExpectedTotal(With("greedy", spec)), 2);
  spec.settings.max_rounds = 1;
  EXPECT_DOUBLE_EQ(ExpectedTotal(spec.Build()), 2);
}

TEST(PackingLookahead, StartsEverythingAtOnceIfNothingIsScarce) {
  Spec spec{{{{"a", 20}}}};
  for (int i = 0; i < 20; ++i) spec.contents.items.push_back(Group(Letter(i), {"a"}, 0.3, i + 1));
  EXPECT_EQ(Plan(spec.Build()).items.size(), 20);
  EXPECT_EQ(Plan(spec.Build(), {.max_probes = 3}).items.size(), 3);
}

TEST(PackingPlanner, ServesALargePoolAlsoWhenStopped) {
  Rng rng(7);
  std::deque<std::string> names;
  Spec spec;
  for (int i = 0; i < 3500; ++i) {
    spec.contents.resources.push_back({names.emplace_back(std::to_string(i))});
    const std::string_view other = i == 0 ? "1" : std::string_view(names[rng.Below(i)]);
    spec.contents.items.push_back(Group(names[i], {names[i], other}, rng.Uniform()));
  }
  const Pool pool = With("paper", spec);
  EXPECT_NEAR(Plan(pool).guarantee.value_or(Guarantee()).ratio, 3, 0.01);
  for (const Strategy& strategy : Strategies()) {
    Pool hurried = With(strategy.name, spec);
    const RoundPlan plan =
        Must(PlanRound(hurried, {}, StopToken([polls = 0]() mutable { return ++polls > 5; })));
    EXPECT_EQ(plan.round.cut_short, strategy.name != std::string_view("greedy"));
    EXPECT_EQ(plan.guarantee, std::nullopt);
    Must(hurried.StartRound(plan));
  }
}

TEST(PackingSimulator, FindsTheExactMeanWithAnyNumberOfThreads) {
  Rng rng(8);
  for (int trial = 0; trial < 10; ++trial) {
    Pool pool = RandomSpec(rng, 4, 6).Build();
    if (trial % 2 == 0) pool.StartRound(Plan(pool)).IgnoreError();
    const auto simulate = [&](int threads) {
      const Experiment experiment{{&Strategies().front()}, 300};
      return Must(Simulate(pool, experiment, {threads}, StopToken())).performances[0].weight;
    };
    const auto [mean, error] = simulate(1);
    EXPECT_NEAR(mean, ExpectedTotal(pool), 4 * error + 0.01 * mean) << trial;
    EXPECT_EQ(simulate(3).mean, mean) << trial;
  }
}

}  // namespace
}  // namespace matchprobe::packing
