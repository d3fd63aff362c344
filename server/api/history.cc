#include "proto/pair_columns.h"
#include "proto/parts.h"
#include "server/api/handlers.h"

namespace matchprobe::server {
namespace {

// How long a quiet watch goes without checking that its caller is still there.
constexpr absl::Duration kPollInterval = absl::Milliseconds(200);

absl::Status SendEvent(v1::Event event, const Send<v1::WatchPoolResponse>& send) {
  if (event.pool_created().contents().has_pairing()) {
    SpellOutPairs(*event.mutable_pool_created()->mutable_contents()->mutable_pairing());
  } else if (event.participants_added().has_pairing()) {
    SpellOutPairs(*event.mutable_participants_added()->mutable_pairing());
  }
  const int64_t revision = event.revision();
  std::vector<v1::Event> parts = SplitIntoParts(std::move(event));
  for (v1::Event& part : parts) {
    v1::WatchPoolResponse reply;
    reply.set_continues(&part != &parts.back());
    part.set_revision(revision);
    *reply.mutable_event() = std::move(part);
    RETURN_IF_ERROR(send(reply));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status WatchPool(const Call& call, const v1::WatchPoolRequest& request,
                       const Send<v1::WatchPoolResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  std::string uid = request.uid();
  int64_t latest = 0;
  RETURN_IF_ERROR(call.pools.Read(pool_id, [&](const StoredPool& stored) {
    if (uid.empty()) uid = stored.uid;
    latest = stored.revision;
    return CheckSamePool(stored, uid);
  }));
  int64_t seen = request.after_revision();
  if (seen < 0 || seen > latest) {
    return At("after_revision", Error(reason::kInvalidValue, "the pool has had no revision ", seen,
                                      "; it is at ", latest));
  }

  while (!request.stop_at_end() || seen < latest) {
    RETURN_IF_ERROR(call.check_alive());
    ASSIGN_OR_RETURN(const std::vector<format::Record> records,
                     call.pools.History(pool_id, uid, seen, kPollInterval));
    for (const format::Record& record : records) {
      RETURN_IF_ERROR(SendEvent(record.event(), send));
      seen = record.event().revision();
    }
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::server
