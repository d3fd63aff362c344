// The items of markets and packing pools, and the resources of the latter.

#include "server/api/edits.h"
#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/api/settings.h"

namespace matchprobe::server {

namespace {

bool NeedsNoSolver(const AnyPool& pool, const v1::AddItemsRequest& /*request*/) {
  return pool.Find<Resources>() != nullptr;
}

bool NeedsNoSolver(const AnyPool& pool, const v1::UpdateItemsRequest& request) {
  const auto* const buyers = pool.Find<Buyers>();
  return buyers == nullptr ? pool.Find<Resources>() != nullptr
                           : buyers->KeepsGuideAfter(request.items());
}

// As Edit, but with no copy of the pool where no solver is needed.
template <typename Response>
absl::StatusOr<Response> EditItems(const Call& call, const auto& request, const auto& describe,
                                   const auto& commit) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  std::string uid;
  // Any error is for the edit to meet, which knows a retry when it sees one.
  call.pools
      .Read(pool_id,
            [&](const StoredPool& stored) {
              if (NeedsNoSolver(*stored.pool, request)) uid = stored.uid;
              return absl::OkStatus();
            })
      .IgnoreError();
  if (uid.empty()) return Edit<Response>(call, request, describe, commit);
  return Write<Response>(call, pool_id, request, [&](Transaction& transaction, Response& reply) {
    RETURN_IF_ERROR(CheckSamePool(transaction.stored(), uid));
    ASSIGN_OR_RETURN(format::Record record, describe(transaction.pool()));
    RETURN_IF_ERROR(commit(transaction, std::move(record), reply));
    return transaction.pool().CheckServes(transaction.pool().settings().strategy());
  });
}

}  // namespace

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
  return EditItems<v1::AddItemsResponse>(call, request, describe, kJustApply);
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
    ASSIGN_OR_RETURN(const auto* items, transaction.pool().Need<Items>());
    *reply.mutable_cancelled_probe_ids() = items->ProbesCancelledBy(request.items());
    *record.mutable_event()->mutable_items_updated()->mutable_cancelled_probe_ids() =
        reply.cancelled_probe_ids();
    return transaction.Apply(std::move(record));
  };
  return EditItems<v1::UpdateItemsResponse>(call, request, describe, commit);
}

absl::StatusOr<v1::ListItemsResponse> ListItems(const Call& call,
                                                const v1::ListItemsRequest& request) {
  return ServeList(call, request, &Items::ListItems);
}

absl::StatusOr<v1::UpdateResourcesResponse> UpdateResources(
    const Call& call, const v1::UpdateResourcesRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "resources", request.resources_size()));
  v1::Event event;
  *event.mutable_resources_updated()->mutable_resources() = request.resources();
  return WriteEvent<v1::UpdateResourcesResponse>(call, request, event);
}

absl::StatusOr<v1::ListResourcesResponse> ListResources(const Call& call,
                                                        const v1::ListResourcesRequest& request) {
  return ServeList(call, request, &Resources::ListResources);
}

}  // namespace matchprobe::server
