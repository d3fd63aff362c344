// The step that PreviewPlan and StartRound share, so that a preview shows the very round to come.
#pragma once

#include <optional>

#include "core/pairing/planner.h"
#include "server/api/call.h"

namespace matchprobe::server {

// Fails if the call ended meanwhile, or if its deadline left no time to find any probe.
inline absl::StatusOr<pairing::RoundPlan> PlanInTime(const Call& call,
                                                     const pairing::Position& position,
                                                     std::optional<int> max_probes) {
  const pairing::Pool& pool = position.pool();
  ASSIGN_OR_RETURN(pairing::RoundPlan plan,
                   PlanRound(pool, position, {pool.settings().seed, max_probes}));
  RETURN_IF_ERROR(call.check_alive());
  if (plan.round.cut_short && plan.pairs.empty()) {
    return Error(reason::kOutOfTime, "the deadline left no time to plan a round; allow more");
  }
  return plan;
}

}  // namespace matchprobe::server
