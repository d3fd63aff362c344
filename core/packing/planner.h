// Turns a packing pool's strategy into its next round, for the live server and the simulator alike.
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/pool.h"
#include "core/stop_token.h"

namespace matchprobe::packing {

// The next round, around any pending probes. If the token fires, the round is still valid.
absl::StatusOr<RoundPlan> PlanRound(const Pool& pool, const RoundRequest& request,
                                    const StopToken& stop);

// Fits a plan to a pool that has changed since it was made, though no round was started. Drops the
// items that can no longer start, which may be all of them, and every claim about the round.
void Revalidate(const Pool& pool, RoundPlan& plan);

}  // namespace matchprobe::packing
