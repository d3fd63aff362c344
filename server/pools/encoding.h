// A pool's state in the stored format. Decoding trusts its input, which has passed a checksum.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "matchprobe/format/v1/format.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

namespace format = ::matchprobe::format::v1;

format::Snapshot Encode(const StoredPool& stored);
absl::StatusOr<StoredPool> Decode(const std::string& pool_id, const format::Snapshot& snapshot);

// The record of a round that is about to start in `stored`, and the plan that it holds.
format::Record Encode(const StoredPool& stored, const pairing::RoundPlan& plan);
absl::StatusOr<pairing::RoundPlan> Decode(const pairing::Pool& pool, const format::Record& record);

}  // namespace matchprobe::server
