// Writes that change what a pool's LP is made of. Such an edit is tried on a copy first, with the
// pool unlocked. A market's guide is solved on that copy and stored with the edit, so offers
// never wait for a solver, and recovery never runs one.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "server/api/call.h"

namespace matchprobe::server {

// Gives the record a guide for `pool`, which has buyers and has had the record's change.
absl::Status AddGuide(const Call& call, const AnyPool& pool, format::Record& record);

// Makes the record's change in `copy`, checks that the strategy still serves it, and adds a guide.
absl::Status Rehearse(const Call& call, AnyPool& copy, format::Record& record);

// `describe(pool)` gives the edit's record. `commit(transaction, record, reply)` applies it, with
// the pool locked.
template <typename Response>
absl::StatusOr<Response> Edit(const Call& call, const auto& request, const auto& describe,
                              const auto& commit) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  Response result;
  const auto attempt = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::optional<StoredPool> copy,
                     call.pools.Prepare(DescribeWrite(pool_id, request), result));
    if (!copy) return absl::OkStatus();
    ASSIGN_OR_RETURN(format::Record record, describe(*copy->pool));
    RETURN_IF_ERROR(Rehearse(call, *copy->pool, record));
    const auto change = [&](Transaction& transaction, Response& reply) -> absl::Status {
      RETURN_IF_ERROR(CheckSamePool(transaction.stored(), copy->uid));
      if (transaction.stored().edited_by > copy->revision) {
        return Error(reason::kPoolBusy, "another server edited the pool meanwhile; try again");
      }
      return commit(transaction, std::move(record), reply);
    };
    ASSIGN_OR_RETURN(result, Write<Response>(call, pool_id, request, change));
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(call.pools.LockForEdit(pool_id, [&] { return RetryWhileBusy(attempt); }));
  return result;
}

inline constexpr auto kJustApply = [](Transaction& transaction, format::Record record,
                                      auto& /*reply*/) {
  return transaction.Apply(std::move(record));
};

// Serves an edit that is no more than a record.
template <typename Response>
absl::StatusOr<Response> Edit(const Call& call, const auto& request, const format::Record& record) {
  return Edit<Response>(
      call, request, [&](const AnyPool&) { return absl::StatusOr<format::Record>(record); },
      kJustApply);
}

}  // namespace matchprobe::server
