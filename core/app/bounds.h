// The most that any strategy can expect to add to an app, if its users answer as the model says,
// and only when they are shown someone.
//
// As for an evening, it is the mean over draws of everyone's traits of an LP that is told those
// traits. That is the LP of prices.h over all the rounds that are left, with no discount and nobody
// absent. Where the rules allow too many pairs to list, it only counts two views for each match,
// and is much looser.
#pragma once

#include "core/app/pool.h"
#include "core/proofs.h"
#include "core/stop_token.h"

namespace matchprobe::app {

absl::StatusOr<Bounds> EstimateBounds(const Pool& pool, const StopToken& stop);

}  // namespace matchprobe::app
