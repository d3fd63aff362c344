// The hidden truth that a JSON pool may carry, for a replay.
#pragma once

#include "absl/status/statusor.h"
#include "formats/origins.h"
#include "formats/pools/pool_format.h"
#include "matchprobe/v1/simulation.pb.h"

namespace matchprobe::formats {

// The arcs under failing_transplants fail, and all others pass. Notes the origins of "reports".
absl::StatusOr<v1::Truth> ReadFailingTransplants(const PoolFile& file, Origins& origins);

}  // namespace matchprobe::formats
