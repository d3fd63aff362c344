// The most weight that any strategy can expect to add to a market pool, from the arrivals that are
// still expected and the visits under way. `lp_bound` is LP3; see relaxation.h. `upper_bound` is
// the star LP at the best prices found, unless LP3 is lower; see star_lp.h.
#pragma once

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "core/proofs.h"
#include "core/stop_token.h"

namespace matchprobe::market {

absl::StatusOr<Bounds> ProveBounds(const Pool& pool, const StopToken& stop);

}  // namespace matchprobe::market
