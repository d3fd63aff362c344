// The steps that the calls which plan or issue probes share, so that a preview shows the very round
// to come.
#pragma once

#include <optional>

#include "server/api/call.h"

namespace matchprobe::server {

// Fails if the call ended meanwhile, or if its deadline left no time to find any probe.
absl::StatusOr<NextRound> PlanInTime(const Call& call, RoundPlanner& planner,
                                     std::optional<int> max_probes);

// The record that starts the round, and the one that adds its one probe to the latest round.
format::Record AsNewRound(const StoredPool& stored, NextRound next);
format::Record InLatestRound(const StoredPool& stored, NextRound next);

// The error of a plan that no longer fits its pool. RetryWhileBusy tries again after it.
absl::Status Overtaken();

}  // namespace matchprobe::server
