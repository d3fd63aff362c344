// The items of markets and packing pools.

#include "server/api/edits.h"
#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/api/settings.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {

absl::StatusOr<v1::AddItemsResponse> AddItems(const Call& call,
                                              const v1::AddItemsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, request.contents()));
  const auto describe = [&](const AnyPool& pool) -> absl::StatusOr<format::Record> {
    RETURN_IF_ERROR(CheckIsFor(pool.kind(), "contents", request.contents()));
    format::Record record;
    *record.mutable_event()->mutable_items_added() = request.contents();
    RETURN_IF_ERROR(CheckRoomFor(call, pool, record.event(), SizeOf(request.contents())));
    return record;
  };
  return Edit<v1::AddItemsResponse>(call, request, describe, kJustApply);
}

absl::StatusOr<v1::UpdateItemsResponse> UpdateItems(const Call& call,
                                                    const v1::UpdateItemsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "items", request.items_size()));
  const auto describe = [&](const AnyPool& /*pool*/) -> absl::StatusOr<format::Record> {
    format::Record record;
    *record.mutable_event()->mutable_items_updated()->mutable_items() = request.items();
    return record;
  };
  const auto commit = [&](Transaction& transaction, format::Record record, auto& reply) {
    if (const auto market = As<MarketPool>(transaction.pool()); market.ok()) {
      *reply.mutable_cancelled_probe_ids() = (*market)->OffersCancelledBy(request.items());
    }
    *record.mutable_event()->mutable_items_updated()->mutable_cancelled_probe_ids() =
        reply.cancelled_probe_ids();
    return transaction.Apply(std::move(record));
  };
  return Edit<v1::UpdateItemsResponse>(call, request, describe, commit);
}

absl::StatusOr<v1::ListItemsResponse> ListItems(const Call& call,
                                                const v1::ListItemsRequest& request) {
  return ReadPage<v1::ListItemsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const size_t count, stored.pool->CountItems());
        const auto named = [&](size_t index) {
          v1::Item item = stored.pool->GetItem(index);
          item.set_name(ChildName(stored.id, kItems, item.id()));
          return item;
        };
        reply.set_next_page_token(
            page.Fill(*reply.mutable_items(), IdRange<size_t>(0, count), kKeepAll, named));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
