// Every kind of pool, in shapes that are hard for its solvers, heeds the stop token all through its
// work. The work is counted in polls, so no clock is involved.

#include <gmock/gmock.h>

#include <atomic>
#include <deque>
#include <limits>

#include "core/app/bounds.h"
#include "core/app/planner.h"
#include "core/dating/bounds.h"
#include "core/exchange/bounds.h"
#include "core/exchange/planner.h"
#include "core/market/bounds.h"
#include "core/packing/bounds.h"
#include "core/pairing/bounds.h"
#include "tests/core/dating/evenings.h"
#include "tests/core/market/markets.h"
#include "tests/core/packing/specs.h"
#include "tests/support/exchange_pools.h"

namespace matchprobe {
namespace {

using testing::Must;

// Runs `work` to its end, and then stopped at its first, middle and last poll. Each time it checks
// its own result, and says whether that is marked as cut short.
void ExpectHeedsToken(int least_polls, absl::FunctionRef<bool(const StopToken&)> work) {
  std::atomic<int> polls = 0;
  const auto run = [&](int limit) {
    polls = 0;
    return work(StopToken([&] { return ++polls > limit; }));
  };
  EXPECT_FALSE(run(std::numeric_limits<int>::max()));
  const int all = polls;
  EXPECT_GE(all, least_polls);
  for (const int limit : {0, all / 2, all - 1}) EXPECT_TRUE(run(limit)) << limit << " of " << all;
}

// A bound that was cut short still holds, so it is no lower than `known`, which a round can win.
bool CheckedBounds(const Bounds& bounds, double known) {
  EXPECT_GE(bounds.upper_bound, known * (1 - 1e-9));
  return bounds.cut_short;
}

class Ids {
 public:
  std::string_view operator()(const char* prefix, int number) {
    return texts_.emplace_back(absl::StrCat(prefix, number));
  }

 private:
  std::deque<std::string> texts_;
};

void ExpectPairingHeedsToken(int people, const auto& are_paired) {
  testing::PoolSpec spec{.settings = {.strategy = "lookahead", .max_rounds = 4}};
  spec.settings.default_patience = 3;
  for (int a = 0; a < people; ++a) {
    for (int b = 0; b < a; ++b) {
      if (are_paired(a, b)) spec.pairs.push_back({std::to_string(a), std::to_string(b), 0.3});
    }
  }
  const pairing::Pool pool = testing::Build(spec);
  ExpectHeedsToken(50, [&](const StopToken& stop) {
    const pairing::RoundPlan plan = Must(PlanRound(pool, pairing::Position(pool, stop), {}));
    EXPECT_TRUE(pairing::Pool(pool).StartRound(plan).ok());
    return plan.round.cut_short;
  });
  const double one_round = 0.3 * static_cast<double>(testing::Plan(pool).pairs.size());
  ExpectHeedsToken(100, [&](const StopToken& stop) {
    return CheckedBounds(Must(ProveBounds(pairing::Position(pool, stop))), one_round);
  });
}

TEST(StoppingTest, APairingPoolOfAllPairsWithEqualOdds) {
  ExpectPairingHeedsToken(24, [](int, int) { return true; });
}

TEST(StoppingTest, APairingPoolWithAFewHubs) {
  ExpectPairingHeedsToken(80, [](int /*a*/, int b) { return b < 3; });
}

TEST(StoppingTest, ADenseExchangeWithLongCyclesAndChains) {
  const exchange::Pool pool =
      testing::EvenExchange(20, 8, 0.5, {.max_cycle = 6, .max_chain = 50}, /*rounds=*/2);
  ExpectHeedsToken(200, [&](const StopToken& stop) {
    const exchange::RoundPlan plan = Must(testing::TryToPlan(pool, stop));
    EXPECT_TRUE(exchange::Pool(pool).StartRound(plan).ok());
    return plan.round.cut_short;
  });
  const double one_round = testing::Plan(pool).round.optimality->objective;
  ExpectHeedsToken(200, [&](const StopToken& stop) {
    return CheckedBounds(Must(ProveBounds(exchange::Position(pool, stop))), one_round);
  });
}

TEST(StoppingTest, AnEveningAtWhichEveryoneMayMeet) {
  dating::Evening evening{.settings = {.strategy = "lookahead", .max_rounds = 4},
                          .rules = {.max_matches = 1}};
  const dating::Pool pool = evening.With(21, "g").Build();
  ExpectHeedsToken(20, [&](const StopToken& stop) {
    const dating::RoundPlan plan = Must(PlanRound(pool, ModelOf(pool), {}, stop));
    EXPECT_EQ(plan.dates.size(), 10);
    EXPECT_TRUE(dating::Pool(pool).StartRound(plan).ok());
    return plan.round.cut_short;
  });
  ExpectHeedsToken(20, [&](const StopToken& stop) {
    return CheckedBounds(Must(EstimateBounds(pool, stop)), 0.1);
  });
}

TEST(StoppingTest, AnAppWithTenMenForEachWoman) {
  dating::Evening users{.settings = {.strategy = "lookahead", .max_rounds = 3},
                        .rules = {.views = 3}};
  users.WithSides(10, 100);
  const app::Pool pool = Must(app::Pool::Create(users.settings, users.rules, users.contents));
  ExpectHeedsToken(20, [&](const StopToken& stop) {
    const app::RoundPlan plan = Must(PlanRound(pool, /*seed=*/0, stop));
    EXPECT_TRUE(plan.views.size() == 330 || plan.round.cut_short);
    EXPECT_TRUE(app::Pool(pool).StartRound(plan, /*time=*/0).ok());
    return plan.round.cut_short;
  });
  ExpectHeedsToken(2, [&](const StopToken& stop) {
    return CheckedBounds(Must(EstimateBounds(pool, stop)), 0.1);
  });
}

TEST(StoppingTest, AMarketInWhichAllWantTheSame) {
  Ids ids;
  market::Contents contents;
  for (int i = 0; i < 30; ++i) contents.items.push_back({ids("i", i)});
  for (int i = 0; i < 10; ++i) {
    contents.buyer_types.push_back({ids("t", i), 5, 3});
    for (int j = 0; j < 30; ++j)
      contents.interests.push_back({contents.buyer_types[i].id, contents.items[j].id, 0.3, 1 + j});
  }
  const market::Pool pool = Must(market::Pool::Create({.strategy = "lookahead"}, {}, contents));
  ExpectHeedsToken(10, [&](const StopToken& stop) {
    const market::Guide guide = Must(MakeGuide(pool, stop));
    EXPECT_TRUE(market::Pool(pool).SetGuide(guide).ok());
    return guide.cut_short;
  });
  ExpectHeedsToken(10, [&](const StopToken& stop) {
    return CheckedBounds(Must(ProveBounds(pool, stop)), 0.3 * 30);
  });
}

TEST(StoppingTest, APackingPoolOfAllTriplesWithEqualOdds) {
  Ids ids;
  packing::Spec spec;
  spec.settings.default_patience = 3;
  for (size_t a = 0; a < 12; ++a) {
    spec.contents.resources.push_back({packing::Letter(a)});
    for (size_t b = 0; b < a; ++b) {
      for (size_t c = 0; c < b; ++c) {
        spec.contents.items.push_back(
            packing::Group(ids("g", static_cast<int>(spec.contents.items.size())),
                           {packing::Letter(a), packing::Letter(b), packing::Letter(c)}, 0.3));
      }
    }
  }
  const packing::Pool pool = spec.Build();
  ExpectHeedsToken(10, [&](const StopToken& stop) {
    const packing::RoundPlan plan = Must(PlanRound(pool, {}, stop));
    EXPECT_TRUE(packing::Pool(pool).StartRound(plan).ok());
    return plan.round.cut_short;
  });
  ExpectHeedsToken(10, [&](const StopToken& stop) {
    return CheckedBounds(Must(ProveBounds(pool, stop)), 4 * 0.3);
  });
}

}  // namespace
}  // namespace matchprobe
