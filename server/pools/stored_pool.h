// A pool at one revision, with the facts about it that core has no use for.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "google/protobuf/timestamp.pb.h"
#include "server/kinds/any_pool.h"

namespace matchprobe::server {

struct StoredPool {
  StoredPool Copy() const { return {id, uid, revision, create_time, update_time, pool->Clone()}; }

  std::string id;
  std::string uid;
  int64_t revision = 0;
  google::protobuf::Timestamp create_time;
  google::protobuf::Timestamp update_time;
  std::unique_ptr<AnyPool> pool;  // Null at revision 0.
};

v1::Pool Summarize(const StoredPool& stored);

format::Snapshot Encode(const StoredPool& stored);
// Trusts the snapshot, which has passed a checksum.
absl::StatusOr<StoredPool> Decode(const std::string& pool_id, const format::Snapshot& snapshot);

// POOL_NOT_FOUND if the name has gone to another pool than the one with this uid.
absl::Status CheckSamePool(const StoredPool& stored, const std::string& uid);

}  // namespace matchprobe::server
