// The resources of a packing pool.

#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/kinds/packing/messages.h"
#include "server/kinds/packing/pool.h"

namespace matchprobe::server {

absl::StatusOr<v1::UpdateResourcesResponse> UpdateResources(
    const Call& call, const v1::UpdateResourcesRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "resources", request.resources_size()));
  v1::Event event;
  *event.mutable_resources_updated()->mutable_resources() = request.resources();
  return WriteEvent<v1::UpdateResourcesResponse>(call, request, event);
}

absl::StatusOr<v1::ListResourcesResponse> ListResources(const Call& call,
                                                        const v1::ListResourcesRequest& request) {
  return ReadPage<v1::ListResourcesResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* pool, As<PackingPool>(*stored.pool));
        const auto named = [&](packing::ResourceId id) {
          v1::Resource resource = DescribeResource(pool->core(), id);
          resource.set_name(ChildName(stored.id, kResources, resource.id()));
          return resource;
        };
        reply.set_next_page_token(page.Fill(*reply.mutable_resources(),
                                            pool->core().state().resources.ids(), kKeepAll, named));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
