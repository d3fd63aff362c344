// Checks what a simulation asks of a programme over time.
#pragma once

#include "matchprobe/v1/simulation.pb.h"
#include "server/kinds/any_pool.h"

namespace matchprobe::server {

bool HasTimeline(const v1::SimulateRequest& request, const AnyPool& pool);

// `trials` are those of the request. Each of their strategies is a policy too, unless the request
// has policies and names no strategy.
absl::StatusOr<Programme::Study> DesignStudy(const v1::SimulateRequest& request,
                                             const Trials& trials, const AnyPool& pool);

}  // namespace matchprobe::server
