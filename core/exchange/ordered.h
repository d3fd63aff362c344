// The best round by an ordered objective, with or without a fallback.
//
// Cycles and chains are listed if they are few enough, as they are in a programme of a thousand at
// the UK's caps. If not, the round is the best among those that the prices of clearing.h favour,
// and only a level that clearing.h solves itself can be proven. Groups are priced; see
// group_pricing.h.
#pragma once

#include "core/exchange/changes.h"
#include "core/exchange/lookahead.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

struct Order {
  Objective objective;  // Not empty.
  Fallback fallback = Fallback::kNone;
  const Foresight* later = nullptr;   // If set, it is for the first expected level.
  std::span<const RoundPlan> rivals;  // The round must lack at least one probe of each.
};

// With the round's `levels` and `optimality`.
absl::StatusOr<RoundPlan> ClearInOrder(const Graph& graph, const Order& order, Quotas quotas,
                                       const StopToken& stop);

// No round with this fallback can expect more score. None if that is not known.
absl::StatusOr<std::optional<double>> BoundExpectedScore(const Graph& graph, Fallback fallback,
                                                         Quotas quotas, const StopToken& stop);

Exchange ArcsOf(const Graph& graph, std::span<const EdgeId> edges);

}  // namespace matchprobe::exchange
