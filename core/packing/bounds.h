// The most weight that any strategy can expect to add to a packing pool, with what its pending
// probes are expected to win. `lp_bound` is the LP of relaxation.h, and `upper_bound` is that of
// the tightened problem. Both hold however early the token fires.
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/pool.h"
#include "core/proofs.h"
#include "core/stop_token.h"

namespace matchprobe::packing {

absl::StatusOr<Bounds> ProveBounds(const Pool& pool, const StopToken& stop);

}  // namespace matchprobe::packing
