// The baseline: each round takes every item that fits, from the most expected reward down.
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/strategy.h"

namespace matchprobe::packing {

absl::StatusOr<RoundPlan> Greedy(const Turn& turn);

}  // namespace matchprobe::packing
