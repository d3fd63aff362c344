// The most that any strategy can expect to add to a dating pool, if guests answer as the model
// says.
//
// An LP on today's estimates bounds no strategy that learns. So this draws everyone's traits from
// what is known of them, and solves the LP of a planner who is told those traits:
//
//   maximise   sum over guests v of f_v(sum over e at v of w_e p_e y_e) / 2
//   such that  each guest keeps to their rounds, their limit on matches and their patience,
//              the dates keep to the tables, and 0 <= y_e <= 1,
//
// where f_v is concave, and counts each further match for less. The bound is the mean over the
// draws, with the dates that await answers added, and comes with its standard error.
#pragma once

#include "core/dating/pool.h"
#include "core/stop_token.h"

namespace matchprobe::dating {

absl::StatusOr<Bounds> EstimateBounds(const Pool& pool, const StopToken& stop);

// The bound in one draw: for a model that is certain of the traits.
absl::StatusOr<double> BoundKnowing(const Pool& pool, const learning::Model& world,
                                    const StopToken& stop);

// One way that the guests might be, whatever the order in which they joined.
learning::Model DrawWorld(const IdVector<ParticipantId, Guest>& guests,
                          const learning::Model& model, uint64_t seed);

// The mean of `bound` over such draws: fewer, the more pairs there are. If the token leaves no time
// for two, it is `whatever_the_traits`.
absl::StatusOr<Bounds> MeanOverWorlds(
    const IdVector<ParticipantId, Guest>& guests, const learning::Model& model, uint64_t seed,
    int64_t pair_count, const StopToken& stop,
    absl::FunctionRef<absl::StatusOr<double>(const learning::Model&)> bound,
    absl::FunctionRef<double()> whatever_the_traits);

}  // namespace matchprobe::dating
