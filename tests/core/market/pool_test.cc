// The rules of a market pool, by example and under random play.

#include <set>

#include "tests/core/market/markets.h"

namespace matchprobe::market {
namespace {

using testing::Fails;
using testing::Must;
using enum Outcome;

constexpr ItemId kHat{0};
constexpr ItemId kMug{1};
constexpr TypeId kFan{0};

Contents Shop() {
  return {.items = {{"hat", 1}, {"mug", 2}},
          .buyer_types = {{"fan", 3, 2}},
          .interests = {{"fan", "hat", 0.5, 10}, {"fan", "mug", 0.5, 2}}};
}

class MarketRules : public ::testing::Test {
 protected:
  ProbeId Show(std::string_view id, ItemId item, std::optional<Milliseconds> expiry = {}) {
    if (!pool.FindBuyer(id).ok()) Must(pool.Arrive(id, kFan));
    return Must(pool.Offer(Must(pool.FindBuyer(id)), item, expiry));
  }
  Decision Next(std::string_view id) const { return NextOffer(pool, Must(pool.FindBuyer(id))); }

  Pool pool = Guided(Shop(), {.strategy = "myopic"});
};

TEST_F(MarketRules, ABuyerGetsOneOfferAtATimeUntilPatienceRunsOut) {
  EXPECT_EQ(FirstOffer(pool, kFan).item, kHat);
  const ProbeId first = Show("ann", kHat);
  EXPECT_EQ(Next("ann"), Decision({}, BuyerStatus::kPending));
  EXPECT_TRUE(Fails(pool.Offer(BuyerId{0}, kMug, {}), reason::kParticipantUnavailable));
  EXPECT_TRUE(Fails(pool.Arrive("ann", kFan), reason::kEntryExists));
  Must(Answer(pool, first, kCancelled));
  EXPECT_EQ(Next("ann").item, kHat);
  Must(Answer(pool, Show("ann", kHat), kFailure));
  EXPECT_TRUE(Fails(pool.Offer(BuyerId{0}, kHat, {}), reason::kItemUnavailable, "declined"));
  EXPECT_EQ(Next("ann").item, kMug);
  Must(Answer(pool, Show("ann", kMug), kFailure));
  EXPECT_EQ(Next("ann").status, BuyerStatus::kOutOfPatience);
}

TEST_F(MarketRules, AHeldUnitIsNobodyElsesUntilItsHoldLapses) {
  const ProbeId held = Show("ann", kHat, 100);
  Must(Answer(pool, Show("bob", kMug, 50), kFailure));
  Show("cy", kMug);
  EXPECT_EQ(Next("bob").status, BuyerStatus::kTurnedAway);
  EXPECT_TRUE(Fails(pool.Offer(BuyerId{1}, kHat, {}), reason::kItemUnavailable, "no unit"));
  EXPECT_EQ(pool[pool.PendingOffers().front()].expiry, 100);
  EXPECT_TRUE(pool.DueBy(99).empty());
  EXPECT_EQ(pool.Lapse(pool.DueBy(100)), Effect::kChanged);
  EXPECT_TRUE(pool.DueBy(1'000'000'000).empty());
  EXPECT_EQ(Next("ann").status, BuyerStatus::kLeft);
  EXPECT_TRUE(Fails(Answer(pool, held, kSuccess), reason::kOfferLapsed));
  EXPECT_EQ(Next("bob").item, kHat);
  pool.Leave(BuyerId{2});
  EXPECT_EQ(pool.FreeUnits(kMug), 2);
}

TEST_F(MarketRules, ReportsAreAllOrNothingAndMayBeRepeated) {
  const ProbeId hat = Show("ann", kHat);
  const ProbeId mug = Show("bob", kMug);
  EXPECT_TRUE(Fails(pool.Record(std::array{Verdict{hat, kSuccess}, Verdict{mug, kLapsed}}),
                    reason::kInvalidValue, "reports[1].outcome"));
  EXPECT_TRUE(Fails(pool.Record(std::array{Verdict{hat, kSuccess}, Verdict{hat, kFailure}}),
                    reason::kConflictingEntries));
  EXPECT_EQ(pool.totals().pending_count(), 2);
  Must(Answer(pool, hat, kSuccess));
  EXPECT_EQ(Must(pool.UnrecordedReports(std::array<std::optional<Verdict>, 3>{
                Verdict{hat, kSuccess}, std::nullopt, Verdict{mug, kNoShow}})),
            std::vector({Verdict{mug, kNoShow}}));
  EXPECT_TRUE(Fails(Answer(pool, hat, kFailure), reason::kOutcomeDiffers));
  EXPECT_EQ(pool.totals().matched_weight(), 10);
}

TEST_F(MarketRules, ACorrectionNeedsAFreeUnitAndAFreeBuyer) {
  const ProbeId declined = Show("ann", kHat);
  EXPECT_TRUE(Fails(pool.Correct({declined, kSuccess}), reason::kNothingToCorrect));
  Must(Answer(pool, declined, kFailure));
  const ProbeId sold = Show("bob", kHat);
  Must(Answer(pool, sold, kSuccess));
  EXPECT_TRUE(Fails(pool.Correct({declined, kSuccess}), reason::kCorrectionConflicts, "no unit"));
  Must(pool.Correct({sold, kFailure}));
  const ProbeId other = Show("ann", kMug);
  EXPECT_TRUE(Fails(pool.Correct({declined, kSuccess}), reason::kCorrectionConflicts, "holds"));
  Must(Answer(pool, other, kCancelled));
  Must(pool.Correct({declined, kSuccess}));
  EXPECT_EQ(Next("ann").status, BuyerStatus::kBought);
  EXPECT_EQ(pool.totals().match_count(), 1);
}

TEST_F(MarketRules, WithdrawalCancelsOffersButNoSale) {
  Must(Answer(pool, Show("ann", kMug), kSuccess));
  const ProbeId held = Show("bob", kMug);
  EXPECT_TRUE(
      Fails(pool.Update({.items = {{"mug", -1}}}), reason::kItemUnavailable, "items[0].restock"));
  Must(pool.Update({.items = {{"mug", -1, true}}}));
  EXPECT_EQ(pool[held].outcome, kCancelled);
  EXPECT_EQ(pool.totals().match_count(), 1);
  Must(pool.Update({.items = {{"mug", 5, false}}}));
  EXPECT_EQ(pool.FreeUnits(kMug), 5);
}

TEST_F(MarketRules, ABadEditNamesItsFieldAndChangesNothing) {
  const State before = pool.state();
  EXPECT_EQ(Must(pool.Add(Shop())), Effect::kNone);
  EXPECT_TRUE(Fails(pool.Add({.items = {{"pen"}, {"hat", 2}}}), reason::kEntryExists, "items[1]"));
  EXPECT_TRUE(
      Fails(pool.Add({.items = {{"pen"}, {"pen"}}}), reason::kConflictingEntries, "items[1]"));
  EXPECT_TRUE(Fails(pool.Add({.buyer_types = {{"new", -1}}}), reason::kInvalidValue,
                    "buyer_types[0].expected_arrivals"));
  EXPECT_TRUE(Fails(pool.Add({.items = {{"pen"}}, .interests = {{"fan", "pen"}}}),
                    reason::kProbabilityMissing, "interests[0].probability"));
  EXPECT_TRUE(Fails(pool.Add({.interests = {{"foe", "hat", 1}}}), reason::kBuyerTypeNotFound,
                    "interests[0].buyer_type"));
  EXPECT_TRUE(Fails(pool.Update({.items = {{"hat", 1}}, .interests = {{"fan", "pen", 1}}}),
                    reason::kItemNotFound, "interests[0].item"));
  EXPECT_EQ(pool.state(), before);
}

TEST_F(MarketRules, ThePapersRatioLastsOnlyWhileItsModelDoes) {
  pool = Guided(Shop(), {.strategy = "paper"});
  Must(Answer(pool, Show("ann", kHat), kFailure));
  EXPECT_EQ(pool.guarantee(), Guarantee(7.94, 1));
  const Guide stale = Must(MakeGuide(pool, StopToken()));
  Must(pool.Update({.items = {{"hat", 1}}}));
  EXPECT_EQ(pool.guarantee(), std::nullopt);
  Must(pool.SetGuide(stale));
  EXPECT_EQ(pool.guarantee(), std::nullopt);
  Reguide(pool);
  Show("bob", kHat);
  EXPECT_EQ(pool.guarantee(), Guarantee(7.94, 2));
  Must(pool.Arrive("cy", kFan));
  EXPECT_EQ(pool.guarantee(), std::nullopt);
}

// Recounts from the offers alone.
void CheckInvariants(const Pool& pool) {
  IdVector<ItemId, int> taken(pool.state().items.size());
  std::set<BuyerId> engaged;
  std::set<std::pair<BuyerId, ItemId>> declined;
  double weight = 0;
  for (const Probe& offer : pool.state().offers) {
    if (offer.outcome == kCancelled) continue;
    ASSERT_FALSE(declined.contains({offer.buyer, offer.item}));
    if (offer.outcome == kFailure) declined.emplace(offer.buyer, offer.item);
    if (offer.outcome == kSuccess) weight += offer.weight;
    if (offer.outcome != kSuccess && offer.outcome != kPending) continue;
    ASSERT_LE(++taken[offer.item], pool[offer.item].stock);
    ASSERT_TRUE(engaged.insert(offer.buyer).second);
    ASSERT_FALSE(offer.outcome == kPending && pool[offer.item].withdrawn);
  }
  ASSERT_EQ(pool.totals().match_count() + pool.totals().pending_count(), std::ssize(engaged));
  ASSERT_NEAR(pool.totals().matched_weight(), weight, 1e-9);
}

void CheckSurvivesRestart(const Pool& pool) {
  const Pool restored(pool.state());
  ASSERT_EQ(restored.totals().matched_weight(), pool.totals().matched_weight());
  ASSERT_EQ(restored.PendingOffers(), pool.PendingOffers());
  ASSERT_EQ(restored.next_prices(), pool.next_prices());
  for (const BuyerId id : pool.state().buyers.ids())
    ASSERT_EQ(NextOffer(restored, id), NextOffer(pool, id));
}

// One change at random, which the pool may refuse. `guide` is installed some time after it is made.
absl::Status Act(Pool& pool, Guide& guide, Milliseconds now, Rng& rng) {
  const State& state = pool.state();
  const std::string_view name = kNames[rng.Below(kNames.size())];
  const uint64_t kind = state.buyers.empty() ? 0 : rng.Below(20);
  if (kind < 3) {
    const auto type = static_cast<TypeId>(rng.Below(state.buyer_types.size()));
    const Decision first = FirstOffer(pool, type);
    EXPECT_EQ(NextOffer(pool, Must(pool.Arrive(std::to_string(now), type))), first);
    return absl::OkStatus();
  }
  const auto recent = [&](size_t count) {
    return count - 1 - rng.Below(std::min<size_t>(count, 4));
  };
  const auto buyer = static_cast<BuyerId>(recent(state.buyers.size()));
  if (kind < 9 || state.offers.empty()) {
    if (const auto item = NextOffer(pool, buyer).item) Must(pool.Offer(buyer, *item, now + 20));
    return absl::OkStatus();
  }
  constexpr std::array kOutcomes = {kPending, kSuccess, kFailure, kFailure, kNoShow, kCancelled};
  const Verdict verdict{static_cast<ProbeId>(recent(state.offers.size())),
                        kOutcomes[rng.Below(kOutcomes.size())]};
  if (kind < 13) return Answer(pool, verdict.probe, verdict.outcome).status();
  if (kind < 15) return pool.Correct(verdict).status();
  if (kind == 15) {
    return pool
        .Update({.items = {{name, static_cast<int>(rng.Below(4)) - 1, rng.Chance(0.3)}},
                 .buyer_types = {{"a", 20 * rng.Uniform(), rng.Below(4)}}})
        .status();
  }
  if (kind == 16) {
    return pool
        .Add({.items = {{name}}, .buyer_types = {{name, 2}}, .interests = {{name, name, 0.5}}})
        .status();
  }
  if (kind == 17) pool.Lapse(pool.DueBy(now));
  if (kind == 18) rng.Chance(0.5) ? pool.Leave(buyer) : pool.TurnAway(buyer);
  if (kind == 19) return pool.SetGuide(std::exchange(guide, Must(MakeGuide(pool, StopToken()))));
  return absl::OkStatus();
}

TEST(MarketPlay, KeepsTheInvariantsAndSurvivesARestartAtEveryStep) {
  Rng rng(5);
  for (size_t game = 0; game < 30; ++game) {
    SCOPED_TRACE(game);
    Pool pool = Guided(RandomMarket(rng, 5, 3, 15),
                       {.strategy = Strategies()[game % 3].name, .seed = game, .alpha = 1});
    Guide guide = pool.guide();
    for (Milliseconds now = 0; now < 200; ++now) {
      const State before = pool.state();
      if (!Act(pool, guide, now, rng).ok()) {
        ASSERT_EQ(pool.state(), before);
      }
      ASSERT_NO_FATAL_FAILURE(CheckInvariants(pool));
      ASSERT_NO_FATAL_FAILURE(CheckSurvivesRestart(pool));
    }
  }
}

TEST(MarketPlay, PricesThatTakeTurnsSurviveARestart) {
  std::vector<std::string> ids(350);
  Contents contents{.buyer_types = {{"all", 400, 1}}};
  for (size_t i = 0; i < ids.size(); ++i) {
    ids[i] = std::to_string(i);
    contents.items.push_back({ids[i]});
    contents.interests.push_back({"all", ids[i], 1, 1 + static_cast<double>(i)});
  }
  Pool pool = Guided(contents);
  ASSERT_GT(Turns(pool.guide()).period(), 2);
  for (int arrival = 0; arrival < 10; ++arrival) {
    const IdVector<ItemId, double> quoted = pool.next_prices();
    const BuyerId buyer = Must(pool.Arrive(ids[arrival], TypeId{0}));
    EXPECT_EQ(pool.PricesFor(pool.VisitOf(buyer)), quoted);
    Must(pool.Offer(buyer, *NextOffer(pool, buyer).item, std::nullopt));
    CheckSurvivesRestart(pool);
  }
}

TEST(MarketPlay, TheOrderOfTheRowsLeavesNoTrace) {
  Rng rng(6);
  for (const Strategy& strategy : Strategies()) {
    Contents contents = RandomMarket(rng, 8, 4, 5);
    const Pool pool = Guided(contents, {.strategy = strategy.name});
    Shuffle(contents.items, rng);
    Shuffle(contents.buyer_types, rng);
    Shuffle(contents.interests, rng);
    EXPECT_EQ(Guided(contents, pool.settings()).state(), pool.state());
  }
}

}  // namespace
}  // namespace matchprobe::market
