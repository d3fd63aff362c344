// An app's strategies, and the rounds that they make, for the live server and the simulator alike.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/app/pool.h"
#include "core/stop_token.h"

namespace matchprobe::app {

struct Strategy {
  const char* name;
  const char* summary;
  // How many later rounds its LP looks at, at most. None if it has no LP, and each user takes those
  // whom they like best.
  std::optional<int> later_rounds;
};

// The first is the default.
std::span<const Strategy> Strategies();
absl::StatusOr<const Strategy*> FindStrategy(std::string_view name);

absl::StatusOr<RoundPlan> PlanRound(const Pool& pool, uint64_t seed, const StopToken& stop);

// Fits a plan to a pool that has changed since it was made, though no round was started. Drops the
// views that have become invalid.
void Revalidate(const Pool& pool, RoundPlan& plan);

// Those who have no views in a round that is about to start with this plan.
SitOuts SitOutsOf(const Pool& pool, const RoundPlan& plan);

// Brings one user's views in the present round up to their number, by that round's prices. It
// solves nothing.
absl::StatusOr<std::vector<Showing>> TopUp(const Pool& pool, ParticipantId user);

}  // namespace matchprobe::app
