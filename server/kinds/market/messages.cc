#include "server/kinds/market/messages.h"

#include <cmath>

#include "server/kinds/adapter.h"

namespace matchprobe::server {
namespace {

constexpr double kMillisecondsPerSecond = 1000;

market::ItemEntry ToItemEntry(const v1::MarketItemEntry& entry) {
  return {entry.id(), entry.has_stock() ? entry.stock() : 1};
}

market::TypeEntry ToTypeEntry(const v1::BuyerTypeEntry& entry) {
  return {entry.id(), IfSet(entry.has_expected_arrivals(), entry.expected_arrivals()),
          IfSet(entry.has_patience(), entry.patience()), entry.clear_patience()};
}

market::InterestEntry ToInterestEntry(const v1::InterestEntry& entry) {
  return {entry.buyer_type(), entry.item(), IfSet(entry.has_probability(), entry.probability()),
          IfSet(entry.has_weight(), entry.weight())};
}

}  // namespace

market::Rules ToMarketRules(const v1::Settings& settings) {
  if (!settings.market().has_hold_seconds()) return {};
  return {std::llround(settings.market().hold_seconds() * kMillisecondsPerSecond)};
}

market::Contents ToMarketContents(const v1::MarketContents& contents) {
  return {ConvertAll(contents.items(), ToItemEntry),
          ConvertAll(contents.buyer_types(), ToTypeEntry),
          ConvertAll(contents.interests(), ToInterestEntry)};
}

absl::StatusOr<market::ItemUpdate> ToItemUpdate(const v1::ItemChange& change) {
  RETURN_IF_ERROR(CheckLacks(change, {v1::ItemChange::kBlockedFieldNumber}));
  return market::ItemUpdate{change.id(), change.restock(),
                            IfSet(change.has_withdrawn(), change.withdrawn())};
}

absl::StatusOr<Outcome> ToOfferOutcome(v1::Outcome outcome) {
  return outcome == v1::OUTCOME_LAPSED ? Outcome::kLapsed : FromProto(outcome);
}

v1::BuyerTypeEntry DescribeType(const market::BuyerType& type) {
  v1::BuyerTypeEntry message;
  message.set_id(type.id);
  message.set_expected_arrivals(type.expected_arrivals);
  if (type.patience) message.set_patience(*type.patience);
  return message;
}

v1::InterestEntry DescribeInterest(const market::Pool& pool, const market::Interest& interest) {
  v1::InterestEntry message;
  message.set_buyer_type(pool[interest.type].id);
  message.set_item(pool[interest.item].id);
  message.set_probability(interest.probability);
  message.set_weight(interest.weight);
  return message;
}

v1::BuyerState StateOf(market::BuyerStatus status) {
  return InSameOrder<market::BuyerStatus::kBought, v1::BuyerState_MAX>(status);
}

v1::Item DescribeItem(const market::Pool& pool, market::ItemId id) {
  v1::Item message;
  message.set_id(pool[id].id);
  v1::MarketItem& own = *message.mutable_market();
  own.set_stock(pool[id].stock);
  own.set_sold(pool.UnitsOf(id).sold);
  own.set_held(pool.UnitsOf(id).held);
  own.set_free(pool.FreeUnits(id));
  own.set_withdrawn(pool[id].withdrawn);
  if (own.free() > 0 && !pool.guide().bids.empty()) own.set_price(pool.next_prices()[id]);
  return message;
}

v1::Buyer DescribeBuyer(const market::Pool& pool, market::BuyerId id) {
  const market::Visit visit = pool.VisitOf(id);
  v1::Buyer message;
  message.set_id(pool[id].id);
  message.set_buyer_type(pool[visit.type].id);
  message.set_state(StateOf(pool.StatusOf(id)));
  message.set_declined_count(static_cast<int>(visit.declined.size()));
  if (visit.patience_left) message.set_patience_left(*visit.patience_left);
  if (const std::optional<ProbeId> probe = pool.Engagement(id))
    message.set_probe_id(ProbeLabel(*probe));
  return message;
}

v1::Probe DescribeOffer(const market::Pool& pool, const std::string& buyer_id,
                        const market::Interest& terms, std::optional<market::Milliseconds> expiry) {
  v1::Probe message;
  v1::Offer& offer = *message.mutable_offer();
  offer.set_buyer(buyer_id);
  offer.set_buyer_type(pool[terms.type].id);
  offer.set_item(pool[terms.item].id);
  if (expiry) *offer.mutable_expire_time() = ToProto(absl::FromUnixMillis(*expiry));
  message.add_participants(buyer_id.empty() ? offer.buyer_type() : buyer_id);
  message.add_participants(offer.item());
  message.set_probability(terms.probability);
  message.set_weight(terms.weight);
  return message;
}

}  // namespace matchprobe::server
