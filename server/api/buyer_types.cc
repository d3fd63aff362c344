// A market's buyer types and their interests.

#include "server/api/edits.h"
#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/kinds/market/messages.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {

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
  return ReadPage<v1::ListBuyerTypesResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<MarketPool>(*stored.pool));
        const market::Pool& pool = wrapped->core();
        reply.set_next_page_token(
            page.Fill(*reply.mutable_buyer_types(), pool.state().buyer_types.ids(), kKeepAll,
                      [&](market::TypeId id) { return DescribeType(pool[id]); }));
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListInterestsResponse> ListInterests(const Call& call,
                                                        const v1::ListInterestsRequest& request) {
  return ReadPage<v1::ListInterestsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<MarketPool>(*stored.pool));
        const market::Pool& pool = wrapped->core();
        std::span<const market::Interest> interests = pool.state().interests;
        if (!request.buyer_type().empty()) {
          ASSIGN_OR_RETURN(const auto type, At("buyer_type", pool.FindType(request.buyer_type())));
          interests = pool.InterestsOf(type);
        }
        std::optional<market::ItemId> item;
        if (!request.item().empty()) {
          ASSIGN_OR_RETURN(item, At("item", pool.FindItem(request.item())));
        }
        reply.set_next_page_token(page.Fill(
            *reply.mutable_interests(), IdRange<size_t>(0, interests.size()),
            [&](size_t i) { return !item || item == interests[i].item; },
            [&](size_t i) { return DescribeInterest(pool, interests[i]); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
