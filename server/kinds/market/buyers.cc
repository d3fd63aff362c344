// A market's buyer types, their interests, and the visits of its buyers.

#include "core/market/strategy.h"
#include "proto/names.h"
#include "server/kinds/market/messages.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {

namespace {

using market::BuyerId;
using market::BuyerStatus;

// The offer as it is about to be made.
v1::Probe Draft(const market::Pool& pool, const std::string& buyer_id,
                const market::Interest& interest, absl::Time now) {
  v1::Probe probe =
      DescribeOffer(pool, buyer_id, interest, pool.ExpiryFrom(absl::ToUnixMillis(now)));
  probe.set_outcome(v1::OUTCOME_PENDING);
  return probe;
}

std::string UnusedBuyerId(const market::Pool& pool) {
  for (int number = pool.arrival_count() + 1;; ++number) {
    if (std::string id = absl::StrCat("b", number); pool.CheckArrival(id).ok()) return id;
  }
}

}  // namespace

absl::Status MarketPool::ListBuyerTypes(const v1::ListBuyerTypesRequest& /*request*/,
                                        const Page& page, v1::ListBuyerTypesResponse& reply) const {
  reply.set_next_page_token(page.Fill(*reply.mutable_buyer_types(), pool_.state().buyer_types.ids(),
                                      kKeepAll,
                                      [&](market::TypeId id) { return DescribeType(pool_[id]); }));
  return absl::OkStatus();
}

absl::Status MarketPool::ListInterests(const v1::ListInterestsRequest& request, const Page& page,
                                       v1::ListInterestsResponse& reply) const {
  std::span<const market::Interest> interests = pool_.state().interests;
  if (!request.buyer_type().empty()) {
    ASSIGN_OR_RETURN(const auto type, At("buyer_type", pool_.FindType(request.buyer_type())));
    interests = pool_.InterestsOf(type);
  }
  std::optional<market::ItemId> item;
  if (!request.item().empty()) {
    ASSIGN_OR_RETURN(item, At("item", pool_.FindItem(request.item())));
  }
  reply.set_next_page_token(page.Fill(
      *reply.mutable_interests(), IdRange<size_t>(0, interests.size()),
      [&](size_t i) { return !item || item == interests[i].item; },
      [&](size_t i) { return DescribeInterest(pool_, interests[i]); }));
  return absl::OkStatus();
}

absl::Status MarketPool::ListBuyers(const v1::ListBuyersRequest& request, const Page& page,
                                    v1::ListBuyersResponse& reply) const {
  const auto is_wanted = [&](BuyerId id) {
    return request.state() == v1::BUYER_STATE_UNSPECIFIED ||
           request.state() == StateOf(pool_.StatusOf(id));
  };
  const auto named = [&](BuyerId id) {
    v1::Buyer buyer = DescribeBuyer(pool_, id);
    buyer.set_name(ChildName(page.pool_id, kBuyers, buyer.id()));
    return buyer;
  };
  reply.set_next_page_token(
      page.Fill(*reply.mutable_buyers(), pool_.state().buyers.ids(), is_wanted, named));
  return absl::OkStatus();
}

absl::StatusOr<v1::Buyer> MarketPool::GetBuyer(const std::string& id) const {
  ASSIGN_OR_RETURN(const BuyerId buyer, pool_.FindBuyer(id));
  return DescribeBuyer(pool_, buyer);
}

absl::StatusOr<v1::Event> MarketPool::Arrival(const v1::CreateBuyerRequest& request,
                                              absl::Time now) const {
  ASSIGN_OR_RETURN(const market::TypeId type,
                   At("buyer_type", pool_.FindType(request.buyer_type())));
  v1::Event event;
  v1::BuyerArrived& arrival = *event.mutable_buyer_arrived();
  arrival.set_buyer_id(request.buyer_id().empty() ? UnusedBuyerId(pool_) : request.buyer_id());
  arrival.set_buyer_type(request.buyer_type());
  const market::Decision decision = market::FirstOffer(pool_, type);
  if (decision.item) {
    *arrival.mutable_probe() =
        Draft(pool_, arrival.buyer_id(), *pool_.Lookup(type, *decision.item), now);
  }
  arrival.set_turned_away(decision.status == BuyerStatus::kTurnedAway);
  return event;
}

absl::StatusOr<std::optional<v1::Event>> MarketPool::NextStep(const std::string& buyer_id,
                                                              const std::string& chosen_item,
                                                              absl::Time now) const {
  ASSIGN_OR_RETURN(const BuyerId id, pool_.FindBuyer(buyer_id));
  market::Decision decision;
  if (chosen_item.empty()) {
    if (pool_.StatusOf(id) != BuyerStatus::kWaiting) return std::nullopt;
    decision = market::NextOffer(pool_, id);
  } else {
    ASSIGN_OR_RETURN(decision.item, At("item", pool_.FindItem(chosen_item)));
    RETURN_IF_ERROR(pool_.CheckOffer(pool_.VisitOf(id), *decision.item));
  }
  v1::Event event;
  if (decision.item) {
    *event.mutable_offer_made() =
        Draft(pool_, pool_[id].id, *pool_.Lookup(pool_[id].type, *decision.item), now);
    event.mutable_offer_made()->set_manual(!chosen_item.empty());
  } else {
    event.mutable_visit_ended()->set_buyer_id(pool_[id].id);
    event.mutable_visit_ended()->set_turned_away(true);
  }
  return event;
}

}  // namespace matchprobe::server
