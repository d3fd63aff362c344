// How the calls that list are served.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "server/api/call.h"
#include "server/kinds/page.h"

namespace matchprobe::server {

absl::StatusOr<int> PageSize(int requested);
absl::Status BadPageToken();
absl::StatusOr<Page> ParsePage(const std::string& pool_id, int page_size,
                               const std::string& page_token);

// Serves a list of the request's pool: `read(stored, page, reply)` runs with the pool locked.
template <typename Response>
absl::StatusOr<Response> ReadPage(const Call& call, const auto& request, const auto& read) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Page page, ParsePage(pool_id, request.page_size(), request.page_token()));
  return Read<Response>(call, pool_id, [&](const StoredPool& stored, Response& reply) {
    return read(stored, page, reply);
  });
}

// Serves a list that one of the pool's capabilities keeps.
template <typename Capability, typename Request, typename Response>
absl::StatusOr<Response> ServeList(const Call& call, const Request& request,
                                   absl::Status (Capability::*list)(const Request&, const Page&,
                                                                    Response&) const) {
  return ReadPage<Response>(
      call, request, [&](const StoredPool& stored, const Page& page, Response& reply) {
        ASSIGN_OR_RETURN(const Capability* keeper, stored.pool->Need<Capability>());
        return (keeper->*list)(request, page, reply);
      });
}

}  // namespace matchprobe::server
