// A market pool in the stored format.

#include "server/kinds/market/messages.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {
namespace {

using market::ItemId;
using market::TypeId;
using Stored = format::MarketState;

market::Guide DecodeGuide(const format::Guide& message) {
  market::Guide guide{message.strategy(), message.arrivals(), message.disturbances(),
                      message.cut_short()};
  for (const format::Guide::Bids& entry : message.bids()) {
    std::vector<market::Bid>& bids = guide.bids[guide.bids.Add({})];
    for (int i = 0; i < entry.values_size(); ++i) bids.push_back({entry.values(i), entry.rates(i)});
  }
  for (const format::Guide::TypePlan& entry : message.plans()) {
    market::TypePlan& plan = guide.plans[guide.plans.Add({entry.copies()})];
    for (int i = 0; i < entry.items_size(); ++i)
      plan.rates.push_back({ItemId{entry.items(i)}, entry.rates(i)});
  }
  guide.ratio = IfSet(message.has_ratio(), message.ratio());
  return guide;
}

}  // namespace

format::Guide MarketPool::EncodeGuide(const market::Guide& guide) {
  format::Guide message;
  message.set_strategy(guide.strategy);
  message.set_arrivals(guide.arrivals);
  message.set_disturbances(guide.disturbances);
  message.set_cut_short(guide.cut_short);
  for (const std::vector<market::Bid>& bids : guide.bids) {
    format::Guide::Bids& entry = *message.add_bids();
    for (const auto& [value, rate] : bids) {
      entry.add_values(value);
      entry.add_rates(rate);
    }
  }
  for (const market::TypePlan& plan : guide.plans) {
    format::Guide::TypePlan& entry = *message.add_plans();
    entry.set_copies(plan.copies);
    for (const auto& [item, y] : plan.rates) {
      entry.add_items(static_cast<int>(item));
      entry.add_rates(y);
    }
  }
  if (guide.ratio) message.set_ratio(*guide.ratio);
  return message;
}

absl::Status MarketPool::Follow(const format::Guide& guide) {
  return pool_.SetGuide(DecodeGuide(guide));
}

void MarketPool::Encode(format::Snapshot& snapshot) const {
  const market::State& state = pool_.state();
  Stored& message = *snapshot.mutable_market();
  for (const market::Item& item : state.items) {
    Stored::Item& entry = *message.add_items();
    entry.set_id(item.id);
    entry.set_stock(item.stock);
    entry.set_withdrawn(item.withdrawn);
  }
  for (const market::BuyerType& type : state.buyer_types)
    *message.add_buyer_types() = DescribeType(type);
  Stored::Interests& interests = *message.mutable_interests();
  for (const market::Interest& interest : state.interests) {
    interests.add_buyer_type(static_cast<int>(interest.type));
    interests.add_item(static_cast<int>(interest.item));
    interests.add_probability(interest.probability);
    interests.add_weight(interest.weight);
  }
  for (const market::Buyer& buyer : state.buyers) {
    Stored::Buyer& entry = *message.add_buyers();
    entry.set_id(buyer.id);
    entry.set_buyer_type(static_cast<int>(buyer.type));
    entry.set_departure(static_cast<int>(buyer.departure));
  }
  for (const market::Probe& offer : state.offers) {
    Stored::Offer& entry = *message.add_offers();
    entry.set_buyer(static_cast<int>(offer.buyer));
    entry.set_item(static_cast<int>(offer.item));
    entry.set_probability(offer.probability);
    entry.set_weight(offer.weight);
    if (offer.expiry) entry.set_expiry(*offer.expiry);
    entry.set_outcome(ToProto(offer.outcome));
    entry.set_manual(offer.manual);
  }
  *message.mutable_guide() = EncodeGuide(state.guide);
  message.set_disturbances(state.disturbances);
  message.set_drift(state.drift);
}

Kind::Made MarketPool::Decode(const format::Snapshot& snapshot) {
  const Stored& message = snapshot.market();
  market::State state{.settings = FromProto(snapshot.settings()),
                      .rules = ToMarketRules(snapshot.settings()),
                      .guide = DecodeGuide(message.guide()),
                      .disturbances = message.disturbances(),
                      .drift = message.drift()};
  for (const Stored::Item& entry : message.items())
    state.items.Add({entry.id(), entry.stock(), entry.withdrawn()});
  for (const v1::BuyerTypeEntry& entry : message.buyer_types()) {
    state.buyer_types.Add(
        {entry.id(), entry.expected_arrivals(), IfSet(entry.has_patience(), entry.patience())});
  }
  const Stored::Interests& interests = message.interests();
  for (int i = 0; i < interests.item_size(); ++i) {
    state.interests.push_back({TypeId{interests.buyer_type(i)}, ItemId{interests.item(i)},
                               interests.probability(i), interests.weight(i)});
  }
  for (const Stored::Buyer& entry : message.buyers()) {
    state.buyers.Add({entry.id(), TypeId{entry.buyer_type()},
                      static_cast<market::Departure>(entry.departure())});
  }
  for (const Stored::Offer& entry : message.offers()) {
    ASSIGN_OR_RETURN(const Outcome outcome, ToOfferOutcome(entry.outcome()));
    state.offers.Add({market::BuyerId{entry.buyer()}, ItemId{entry.item()}, entry.probability(),
                      entry.weight(), IfSet(entry.has_expiry(), entry.expiry()), outcome,
                      entry.manual()});
  }
  return std::make_unique<MarketPool>(market::Pool(std::move(state)), snapshot.settings());
}

}  // namespace matchprobe::server
