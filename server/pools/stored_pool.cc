#include "server/pools/stored_pool.h"

#include "proto/names.h"
#include "server/convert/to_proto.h"
#include "status/reason.h"

namespace matchprobe::server {

v1::Pool Summarize(const StoredPool& stored) {
  v1::Pool message;
  message.set_name(PoolName(stored.id));
  message.set_id(stored.id);
  message.set_uid(stored.uid);
  message.set_revision(stored.revision);
  *message.mutable_create_time() = stored.create_time;
  *message.mutable_update_time() = stored.update_time;
  *message.mutable_settings() = ToProto(stored.pool.settings());
  *message.mutable_progress() = ProgressOf(stored.pool);
  SetGuarantee(message, stored.pool.state().guarantee);
  return message;
}

absl::Status CheckSamePool(const StoredPool& stored, const std::string& uid) {
  if (stored.uid == uid) return absl::OkStatus();
  return Error(reason::kPoolNotFound, "the pool ", Quote(stored.id),
               " was deleted, and another now has its name");
}

}  // namespace matchprobe::server
