// From the linear programme of one round to a round: fixes the routes that it uses most, solves it
// again with new columns for those who are left, and repeats.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/master.h"
#include "core/exchange/selection.h"

namespace matchprobe::exchange {

// `master` has one layer and has been optimised; the dive leaves its bounds changed. If every round
// is worth a multiple of `step`, the dive works harder not to lose one.
absl::StatusOr<Selection> Dive(Master& master, Quotas quotas, std::optional<double> step,
                               const StopToken& stop);

// Adds the routes that the master uses most, as far as they fit.
void RoundGreedily(const Master& master, Selection& selection);

}  // namespace matchprobe::exchange
