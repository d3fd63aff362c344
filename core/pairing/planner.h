// Turns a pool's strategy into its next round, for the live server and the simulator alike.
//
// An adaptive strategy is asked each round. Any other is asked for a schedule, which is stored with
// its first round and then followed: a pair that can no longer be probed is skipped, and a step
// with nothing left in it uses up no round. A spent schedule is followed by the strategy's next
// phase if it has one, else by the default strategy if the pool says so, else by a new schedule if
// anything but successes and failures got in its way, and else by nothing.
//
// Rounds in which attendance lets no pair meet are passed over. With a limit on sitting out, what
// the strategy proposes is then made fair.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "core/pairing/changes.h"
#include "core/pairing/pool.h"
#include "core/pairing/position.h"

namespace matchprobe::pairing {

// The next round, around any pending probes and without its sit-outs. `position` is that of `pool`,
// or of a pool that differs from it in strategy alone.
absl::StatusOr<RoundPlan> PlanRound(const Pool& pool, const Position& position,
                                    const RoundRequest& request);

// Fits a plan to a pool that has changed since it was made, though no round was started. Drops the
// probes that have become invalid, which may be all of them, and any claim to a guarantee.
void Revalidate(const Pool& pool, RoundPlan& plan);

// The rounds that are fixed to follow `plan`, without the pairs that are already ruled out.
std::vector<std::vector<PairId>> LaterRounds(const Pool& pool, const RoundPlan& plan);

}  // namespace matchprobe::pairing
