// A pool at one revision, with the facts about it that core has no use for.
#pragma once

#include <cstdint>
#include <string>

#include "core/pairing/pool.h"
#include "google/protobuf/timestamp.pb.h"
#include "matchprobe/v1/pool.pb.h"

namespace matchprobe::server {

struct StoredPool {
  std::string id;
  std::string uid;
  int64_t revision = 0;
  google::protobuf::Timestamp create_time;
  google::protobuf::Timestamp update_time;
  pairing::Pool pool{pairing::State()};
};

v1::Pool Summarize(const StoredPool& stored);

// POOL_NOT_FOUND if the name has gone to another pool than the one with this uid.
absl::Status CheckSamePool(const StoredPool& stored, const std::string& uid);

}  // namespace matchprobe::server
