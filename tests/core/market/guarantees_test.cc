// Strategies and bounds against the brute-force optimum, and against plain linear programmes.

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "core/market/bounds.h"
#include "core/market/paper.h"
#include "core/market/preview.h"
#include "core/market/simulator.h"
#include "core/solver/packing_lp.h"
#include "tests/core/market/markets.h"

namespace matchprobe::market {
namespace {

using testing::Must;

constexpr double kSlack = 1e-6;

// The best adaptive strategy, by trying every offer in every state.
class BruteForce {
 public:
  explicit BruteForce(const State& state) : state_(state) {
    for (const Item& item : state.items) stock_.push_back(item.stock);
    for (const BuyerType& type : state.buyer_types) total_ += type.expected_arrivals;
  }

  double Optimum() { return Future(total_); }

  // From the middle of a visit, with `left` arrivals to follow.
  double During(TypeId type, unsigned declined, double left) {
    double best = Future(left);
    if (state_.buyer_types[type].patience == std::popcount(declined)) return best;
    for (const Interest& interest : state_.interests) {
      const size_t item = Index(interest.item);
      if (interest.type != type || stock_[item] == 0 || (declined >> item & 1U) != 0) continue;
      best = std::max(best, Offered(interest, declined, left));
    }
    return best;
  }

  double Offered(const Interest& interest, unsigned declined, double left) {
    const size_t item = Index(interest.item);
    --stock_[item];
    const double sold = interest.weight + Future(left);
    ++stock_[item];
    return std::lerp(During(interest.type, declined | 1U << item, left), sold,
                     interest.probability);
  }

 private:
  double Future(double left) {
    if (left <= 0) return 0;
    if (const auto known = memo_.find({left, stock_}); known != memo_.end()) return known->second;
    double value = 0;
    for (const TypeId type : state_.buyer_types.ids()) {
      value += state_.buyer_types[type].expected_arrivals / total_ * During(type, 0, left - 1);
    }
    return memo_[{left, stock_}] = std::min(1.0, left) * value;
  }

  const State& state_;
  double total_ = 0;
  std::vector<int> stock_;
  std::map<std::pair<double, std::vector<int>>, double> memo_;
};

// What a strategy that ignores luck expects, over every order of arrivals and every answer.
double ExactGain(const Pool& pool, std::optional<BuyerId> buyer = std::nullopt) {
  double gain = 0;
  if (const auto item = buyer ? NextOffer(pool, *buyer).item : std::nullopt) {
    for (const bool buys : {true, false}) {
      Pool next = pool;
      const ProbeId id = Must(next.Offer(*buyer, *item, std::nullopt));
      Must(Answer(next, id, buys ? Outcome::kSuccess : Outcome::kFailure));
      gain += (buys ? next[id].probability : 1 - next[id].probability) *
              ((buys ? next[id].weight : 0) + ExactGain(next, buyer));
    }
    return gain;
  }
  if (pool.ArrivalsLeft() == 0) return 0;
  for (const TypeId type : pool.state().buyer_types.ids()) {
    Pool next = pool;
    const BuyerId id = Must(next.Arrive(kNames[pool.arrival_count()], type));
    gain += pool[type].expected_arrivals / pool.expected_arrivals() * ExactGain(next, id);
  }
  return std::min(1.0, pool.ArrivalsLeft()) * gain;
}

// LP3 with all its columns, or the star LP with a column for every list.
double PlainLp(const Pool& pool, bool by_lists) {
  solver::PackingLp lp;
  for (const Item& item : pool.state().items) lp.AddRow(item.stock);
  for (const TypeId type : pool.state().buyer_types.ids()) {
    const double count = pool[type].expected_arrivals;
    std::vector interests(pool.InterestsOf(type).begin(), pool.InterestsOf(type).end());
    const int patience = pool.PatienceOf(type).value_or(static_cast<int>(interests.size()));
    const int once = lp.AddRow(1);
    const int offers = lp.AddRow(patience);
    if (!by_lists) {
      for (const auto& [_, item, p, w] : interests) {
        lp.AddColumn(count * p * w, {{static_cast<int>(item), count * p}, {once, p}, {offers, 1}});
      }
      continue;
    }
    do {
      for (int length = 1; length <= std::min<int>(patience, std::ssize(interests)); ++length) {
        lp.AddColumn(0, {{once, 1}});
        double reach = count;
        for (const auto& [_, item, p, w] : std::span(interests).first(length)) {
          lp.profits.back() += reach * p * w;
          lp.Extend({static_cast<int>(item), reach * p});
          reach *= 1 - p;
        }
      }
    } while (std::ranges::next_permutation(interests, {}, &Interest::item).found);
  }
  return Must(solver::SolvePackingLp(lp, StopToken())).value;
}

simulation::Comparison Compare(const Pool& pool, int trials, int threads = 1) {
  Experiment experiment{.trials = trials};
  for (const Strategy& strategy : Strategies()) experiment.strategies.push_back(&strategy);
  return Must(Simulate(pool, experiment, {.threads = threads}, StopToken()));
}

TEST(TinyMarkets, EveryStrategyLiesBetweenItsGuaranteeAndTheOptimumWhichTheBoundsExceed) {
  Rng rng(1);
  int guarantees = 0;
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const Contents contents = RandomMarket(rng, 1 + trial % 3, 2, 2);
    const Pool pool = Guided(contents);
    const double optimum = BruteForce(pool.state()).Optimum();
    const Bounds bounds = Must(ProveBounds(pool, StopToken()));
    EXPECT_LE(optimum, bounds.upper_bound + kSlack);
    EXPECT_LE(bounds.upper_bound, bounds.lp_bound);

    const double lookahead = ExactGain(pool);
    EXPECT_LE(lookahead, optimum + kSlack);
    EXPECT_GE(lookahead, 0.85 * optimum);
    EXPECT_LE(ExactGain(Guided(contents, {.strategy = "myopic"})), optimum + kSlack);

    const std::vector<simulation::Performance> results = Compare(pool, 300).performances;
    EXPECT_NEAR(results[0].weight.mean, lookahead, 5 * results[0].weight.standard_error + kSlack);
    const auto [mean, error] = results[1].weight;
    EXPECT_LE(mean - 4 * error, optimum + kSlack);
    if (!results[1].guarantee) continue;
    ++guarantees;
    EXPECT_EQ(results[1].guarantee->ratio, 7.94);
    EXPECT_GE(mean + 2 * error, bounds.lp_bound / 7.94);
  }
  EXPECT_GT(guarantees, 15);
}

TEST(TinyMarkets, TheBoundsAreTheTwoLinearProgrammes) {
  Rng rng(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Pool pool = Must(Pool::Create({.strategy = "myopic"}, {}, RandomMarket(rng, 4, 3, 4)));
    const Bounds bounds = Must(ProveBounds(pool, StopToken()));
    const double stars = PlainLp(pool, /*by_lists=*/true);
    EXPECT_NEAR(bounds.lp_bound, PlainLp(pool, /*by_lists=*/false), kSlack) << trial;
    EXPECT_GE(bounds.upper_bound, stars - kSlack) << trial;
    EXPECT_LE(bounds.upper_bound, 1.01 * stars + kSlack) << trial;
  }
}

TEST(TinyMarkets, TheBoundsHoldAroundAPendingOfferWheneverTheyAreStopped) {
  Rng rng(3);
  for (int trial = 0; trial < 200; ++trial) {
    Pool pool = Must(Pool::Create({.strategy = "myopic"}, {}, RandomMarket(rng, 3, 2, 2)));
    const BuyerId buyer = Must(pool.Arrive("ann", TypeId{0}));
    const std::optional<ItemId> item = NextOffer(pool, buyer).item;
    if (!item) continue;
    Must(pool.Offer(buyer, *item, std::nullopt));
    const double optimum =
        BruteForce(pool.state()).Offered(*pool.Lookup(TypeId{0}, *item), 0, pool.ArrivalsLeft());
    int polls = trial * trial / 16;
    const Bounds bounds = Must(ProveBounds(pool, StopToken([&] { return --polls < 0; })));
    EXPECT_LE(optimum, bounds.upper_bound + kSlack) << trial;
    EXPECT_EQ(bounds.cut_short, polls < 0) << trial;
  }
}

TEST(MarketPreview, OfTheLastBuyerIsTheBestList) {
  Rng rng(4);
  for (int trial = 0; trial < 50; ++trial) {
    Contents contents = RandomMarket(rng, 6, 1, 1);
    contents.buyer_types[0].expected_arrivals = 1;
    const Pool pool = Guided(contents);
    const Preview preview = PreviewVisit(pool, TypeId{0}, 6);
    EXPECT_NEAR(preview.expected_weight, BruteForce(pool.state()).Optimum(), kSlack) << trial;
    EXPECT_FALSE(preview.has_more);
    EXPECT_EQ(PreviewVisit(pool, TypeId{0}, 1).has_more, preview.offers.size() > 1);
  }
}

TEST(MarketPreview, FindsALongShotThatManySaferItemsHide) {
  std::vector<std::string> ids(200);
  Contents contents{.items = {{"prize"}},
                    .buyer_types = {{"all", 1, 2}},
                    .interests = {{"all", "prize", 0.01, 50}}};
  for (size_t i = 0; i < ids.size(); ++i) {
    ids[i] = std::to_string(i);
    contents.items.push_back({ids[i]});
    contents.interests.push_back({"all", ids[i], 0.9, 1});
  }
  EXPECT_NEAR(PreviewVisit(Guided(contents), TypeId{0}, 2).expected_weight, 0.5 + 0.99 * 0.9,
              kSlack);
}

Contents ScarceMarket() {
  return {.items = {{"gem", 4}, {"pebble", 100}},
          .buyer_types = {{"common", 45, 1}, {"rare", 5, 1}},
          .interests = {
              {"common", "gem", 0.8, 2}, {"common", "pebble", 0.5, 1}, {"rare", "gem", 0.8, 20}}};
}

TEST(MarketLookahead, KeepsScarceItemsForRareBuyersUntilTheArrivalsRunOut) {
  Pool pool = Guided(ScarceMarket());
  const std::vector<simulation::Performance> results = Compare(pool, 200).performances;
  EXPECT_GT(results[0].weight.mean, 0.95 * BruteForce(pool.state()).Optimum());
  EXPECT_GT(results[0].weight.mean, 1.5 * results[2].weight.mean);

  const TypeId common = Must(pool.FindType("common"));
  const ItemId gem = Must(pool.FindItem("gem"));
  EXPECT_NE(FirstOffer(pool, common).item, gem);
  for (int arrival = 0; arrival < 60; ++arrival) {
    const double price = pool.next_prices()[gem];
    Must(pool.Arrive(std::to_string(arrival), common));
    EXPECT_LE(pool.next_prices()[gem], price);
  }
  EXPECT_EQ(FirstOffer(pool, common).item, gem);
}

TEST(MarketPaper, ServesTheFirstBuyerOfEachCopyWithChanceOneOverAlpha) {
  const Pool pool =
      Guided({.items = {{"a", 200}}, .buyer_types = {{"b", 200}}, .interests = {{"b", "a", 1}}});
  const simulation::Estimate weight = Compare(pool, 100).performances[1].weight;
  EXPECT_NEAR(weight.mean, 200 * (1 - std::pow(1 - 1.0 / 200, 200)) / kPapersAlpha,
              4 * weight.standard_error);
  EXPECT_EQ(PaperRatio(2), std::nullopt);
}

TEST(MarketSimulator, GivesTheSameResultOnAnyNumberOfThreads) {
  const Pool pool = Guided(ScarceMarket());
  const simulation::Comparison one = Compare(pool, 20, 1);
  const simulation::Comparison three = Compare(pool, 20, 3);
  for (size_t i = 0; i < Strategies().size(); ++i) {
    EXPECT_EQ(one.performances[i].weight.mean, three.performances[i].weight.mean);
  }
}

}  // namespace
}  // namespace matchprobe::market
