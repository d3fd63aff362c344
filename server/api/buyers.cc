// A market's buyer types and buyers. Each call of a visit decides and commits under the pool's
// lock, so no two are given one unit.

#include "absl/time/clock.h"
#include "server/api/edits.h"
#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/views/resources.h"

namespace matchprobe::server {
namespace {

// Gives the reply the buyer and, if it has room for that, the offer that they hold.
absl::Status DescribeVisit(const StoredPool& stored, const std::string& id, auto& reply) {
  ASSIGN_OR_RETURN(const auto* buyers, stored.pool->Need<Buyers>());
  v1::Buyer& buyer = *reply.mutable_buyer();
  ASSIGN_OR_RETURN(buyer, buyers->GetBuyer(id));
  buyer.set_name(ChildName(stored.id, kBuyers, id));
  if constexpr (requires { reply.probe(); }) {
    if (buyer.state() != v1::BUYER_STATE_PENDING) return absl::OkStatus();
    ASSIGN_OR_RETURN(const ProbeId offer,
                     FindProbe(buyer.probe_id(), stored.pool->progress().probe_count()));
    *reply.mutable_probe() = NamedProbe(stored, offer);
  }
  return absl::OkStatus();
}

void NameNextOffer(const StoredPool& stored, v1::Probe& offer) {
  NameProbe(stored, ProbeId{stored.pool->progress().probe_count()}, offer);
}

}  // namespace

absl::StatusOr<v1::UpdateBuyerTypesResponse> UpdateBuyerTypes(
    const Call& call, const v1::UpdateBuyerTypesRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "buyer_types", request.buyer_types_size()));
  RETURN_IF_ERROR(CheckBatch(call, "interests", request.interests_size()));
  format::Record record;
  v1::MarketContents& changes = *record.mutable_event()->mutable_buyer_types_updated();
  *changes.mutable_buyer_types() = request.buyer_types();
  *changes.mutable_interests() = request.interests();
  return Edit<v1::UpdateBuyerTypesResponse>(call, request, record);
}

absl::StatusOr<v1::ListBuyerTypesResponse> ListBuyerTypes(
    const Call& call, const v1::ListBuyerTypesRequest& request) {
  return ServeList(call, request, &Buyers::ListBuyerTypes);
}

absl::StatusOr<v1::ListInterestsResponse> ListInterests(const Call& call,
                                                        const v1::ListInterestsRequest& request) {
  return ServeList(call, request, &Buyers::ListInterests);
}

absl::StatusOr<v1::CreateBuyerResponse> CreateBuyer(const Call& call,
                                                    const v1::CreateBuyerRequest& request) {
  return Write<v1::CreateBuyerResponse>(call, request, [&](Transaction& transaction, auto& reply) {
    ASSIGN_OR_RETURN(const auto* buyers, transaction.pool().Need<Buyers>());
    ASSIGN_OR_RETURN(v1::Event event, buyers->Arrival(request, absl::Now()));
    v1::BuyerArrived& arrival = *event.mutable_buyer_arrived();
    if (arrival.has_probe()) NameNextOffer(transaction.stored(), *arrival.mutable_probe());
    RETURN_IF_ERROR(transaction.Apply(event));
    return DescribeVisit(transaction.stored(), arrival.buyer_id(), reply);
  });
}

absl::StatusOr<v1::NextOfferResponse> NextOffer(const Call& call,
                                                const v1::NextOfferRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kBuyers)));
  return Write<v1::NextOfferResponse>(
      call, name.pool_id, request, [&](Transaction& transaction, auto& reply) {
        ASSIGN_OR_RETURN(const auto* buyers, transaction.pool().Need<Buyers>());
        ASSIGN_OR_RETURN(std::optional<v1::Event> event,
                         buyers->NextStep(name.id, request.item(), absl::Now()));
        if (event && event->has_offer_made())
          NameNextOffer(transaction.stored(), *event->mutable_offer_made());
        if (event) RETURN_IF_ERROR(transaction.Apply(*std::move(event)));
        return DescribeVisit(transaction.stored(), name.id, reply);
      });
}

absl::StatusOr<v1::EndVisitResponse> EndVisit(const Call& call,
                                              const v1::EndVisitRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kBuyers)));
  return Write<v1::EndVisitResponse>(
      call, name.pool_id, request, [&](Transaction& transaction, auto& reply) {
        RETURN_IF_ERROR(DescribeVisit(transaction.stored(), name.id, reply));
        v1::Event event;
        event.mutable_visit_ended()->set_buyer_id(name.id);
        if (reply.buyer().state() == v1::BUYER_STATE_PENDING) {
          event.mutable_visit_ended()->set_abandoned_probe_id(reply.buyer().probe_id());
        }
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        return DescribeVisit(transaction.stored(), name.id, reply);
      });
}

absl::StatusOr<v1::GetBuyerResponse> GetBuyer(const Call& call,
                                              const v1::GetBuyerRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kBuyers)));
  return Read<v1::GetBuyerResponse>(call, name.pool_id, [&](const StoredPool& stored, auto& reply) {
    return DescribeVisit(stored, name.id, reply);
  });
}

absl::StatusOr<v1::ListBuyersResponse> ListBuyers(const Call& call,
                                                  const v1::ListBuyersRequest& request) {
  return ServeList(call, request, &Buyers::ListBuyers);
}

}  // namespace matchprobe::server
