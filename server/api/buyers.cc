// The visits of a market's buyers. Each call decides and commits under the pool's lock, so no two
// are given one unit.

#include "absl/time/clock.h"
#include "core/market/strategy.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/kinds/market/messages.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {
namespace {

using market::BuyerId;
using market::BuyerStatus;

v1::Buyer NamedBuyer(const StoredPool& stored, const market::Pool& pool, BuyerId id) {
  v1::Buyer buyer = DescribeBuyer(pool, id);
  buyer.set_name(ChildName(stored.id, kBuyers, buyer.id()));
  return buyer;
}

void DescribeVisit(const StoredPool& stored, const market::Pool& pool, BuyerId id, auto& reply) {
  *reply.mutable_buyer() = NamedBuyer(stored, pool, id);
  if (pool.StatusOf(id) == BuyerStatus::kPending) {
    *reply.mutable_probe() = NamedProbe(stored, *pool.Engagement(id));
  }
}

// The offer as it is about to be made.
v1::Probe Draft(const StoredPool& stored, const market::Pool& pool, const std::string& buyer_id,
                const market::Interest& interest) {
  v1::Probe probe =
      DescribeOffer(pool, buyer_id, interest, pool.ExpiryFrom(absl::ToUnixMillis(absl::Now())));
  probe.set_outcome(v1::OUTCOME_PENDING);
  NameProbe(stored, static_cast<ProbeId>(pool.state().offers.size()), probe);
  return probe;
}

std::string UnusedBuyerId(const market::Pool& pool) {
  for (int number = pool.arrival_count() + 1;; ++number) {
    if (std::string id = absl::StrCat("b", number); pool.CheckArrival(id).ok()) return id;
  }
}

// None if the buyer's visit stays as it is.
absl::StatusOr<std::optional<v1::Event>> NextStep(const StoredPool& stored,
                                                  const market::Pool& pool, BuyerId id,
                                                  const std::string& chosen_item) {
  market::Decision decision;
  if (chosen_item.empty()) {
    if (pool.StatusOf(id) != BuyerStatus::kWaiting) return std::nullopt;
    decision = market::NextOffer(pool, id);
  } else {
    ASSIGN_OR_RETURN(decision.item, At("item", pool.FindItem(chosen_item)));
    RETURN_IF_ERROR(pool.CheckOffer(pool.VisitOf(id), *decision.item));
  }
  v1::Event event;
  if (decision.item) {
    *event.mutable_offer_made() =
        Draft(stored, pool, pool[id].id, *pool.Lookup(pool[id].type, *decision.item));
    event.mutable_offer_made()->set_manual(!chosen_item.empty());
  } else {
    event.mutable_visit_ended()->set_buyer_id(pool[id].id);
    event.mutable_visit_ended()->set_turned_away(true);
  }
  return event;
}

// Serves a write to the buyer that the request names, with `change(transaction, pool, id, reply)`.
template <typename Response>
absl::StatusOr<Response> ChangeBuyer(const Call& call, const auto& request, const auto& change) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kBuyers)));
  return Write<Response>(call, name.pool_id, request,
                         [&](Transaction& transaction, Response& reply) -> absl::Status {
                           ASSIGN_OR_RETURN(const auto* pool, As<MarketPool>(transaction.pool()));
                           ASSIGN_OR_RETURN(const BuyerId id, pool->core().FindBuyer(name.id));
                           return change(transaction, pool->core(), id, reply);
                         });
}

}  // namespace

absl::StatusOr<v1::CreateBuyerResponse> CreateBuyer(const Call& call,
                                                    const v1::CreateBuyerRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  return Write<v1::CreateBuyerResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<MarketPool>(transaction.pool()));
        const market::Pool& pool = wrapped->core();
        ASSIGN_OR_RETURN(const market::TypeId type,
                         At("buyer_type", pool.FindType(request.buyer_type())));
        v1::Event event;
        v1::BuyerArrived& arrival = *event.mutable_buyer_arrived();
        arrival.set_buyer_id(request.buyer_id().empty() ? UnusedBuyerId(pool) : request.buyer_id());
        arrival.set_buyer_type(request.buyer_type());
        const market::Decision decision = market::FirstOffer(pool, type);
        if (decision.item) {
          *arrival.mutable_probe() = Draft(transaction.stored(), pool, arrival.buyer_id(),
                                           *pool.Lookup(type, *decision.item));
        }
        arrival.set_turned_away(decision.status == BuyerStatus::kTurnedAway);
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        DescribeVisit(transaction.stored(), pool, BuyerId{pool.arrival_count() - 1}, reply);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::NextOfferResponse> NextOffer(const Call& call,
                                                const v1::NextOfferRequest& request) {
  return ChangeBuyer<v1::NextOfferResponse>(
      call, request,
      [&](Transaction& transaction, const market::Pool& pool, BuyerId id,
          auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(std::optional<v1::Event> event,
                         NextStep(transaction.stored(), pool, id, request.item()));
        if (event) RETURN_IF_ERROR(transaction.Apply(*std::move(event)));
        DescribeVisit(transaction.stored(), pool, id, reply);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::EndVisitResponse> EndVisit(const Call& call,
                                              const v1::EndVisitRequest& request) {
  return ChangeBuyer<v1::EndVisitResponse>(
      call, request,
      [&](Transaction& transaction, const market::Pool& pool, BuyerId id,
          auto& reply) -> absl::Status {
        v1::Event event;
        event.mutable_visit_ended()->set_buyer_id(pool[id].id);
        if (pool.StatusOf(id) == BuyerStatus::kPending) {
          event.mutable_visit_ended()->set_abandoned_probe_id(ProbeLabel(*pool.Engagement(id)));
        }
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        *reply.mutable_buyer() = NamedBuyer(transaction.stored(), pool, id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::GetBuyerResponse> GetBuyer(const Call& call,
                                              const v1::GetBuyerRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kBuyers)));
  return Read<v1::GetBuyerResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* pool, As<MarketPool>(*stored.pool));
        ASSIGN_OR_RETURN(const BuyerId id, pool->core().FindBuyer(name.id));
        *reply.mutable_buyer() = NamedBuyer(stored, pool->core(), id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListBuyersResponse> ListBuyers(const Call& call,
                                                  const v1::ListBuyersRequest& request) {
  return ReadPage<v1::ListBuyersResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<MarketPool>(*stored.pool));
        const market::Pool& pool = wrapped->core();
        const auto is_wanted = [&](BuyerId id) {
          return request.state() == v1::BUYER_STATE_UNSPECIFIED ||
                 request.state() == StateOf(pool.StatusOf(id));
        };
        reply.set_next_page_token(
            page.Fill(*reply.mutable_buyers(), pool.state().buyers.ids(), is_wanted,
                      [&](BuyerId id) { return NamedBuyer(stored, pool, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
