// Turns a pool's strategy into its next rounds, for the live server and the simulator alike. A
// round never waits for answers. Rounds in which attendance lets nobody meet are passed over.
#pragma once

#include <vector>

#include "core/dating/strategy.h"

namespace matchprobe::dating {

// With its dates in order of table. `model` is the pool's; see ModelOf.
absl::StatusOr<RoundPlan> PlanRound(const Pool& pool, const learning::Model& model,
                                    const RoundRequest& request, const StopToken& stop);

// Fits a plan to a pool that has changed since it was made, though no round was started. Drops the
// dates that have become invalid, which may be all of them.
void Revalidate(const Pool& pool, RoundPlan& plan);

// The sit-outs of a plan whose call lowered the number of tables to `max_probes`, if that is set.
SitOuts SitOutsOf(const Pool& pool, const RoundPlan& plan, std::optional<int> max_probes);

// Plans the rounds from `first` to `last` at once, and starts them in `pool`, which is a copy.
// Returns them, followed by an empty plan if nobody was left to seat before `last`.
absl::StatusOr<std::vector<RoundPlan>> PlanAhead(Pool& pool, RoundSpan rounds,
                                                 const RoundRequest& request,
                                                 const StopToken& stop);

}  // namespace matchprobe::dating
