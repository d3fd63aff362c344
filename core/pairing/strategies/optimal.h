// The best strategy that there is (exact.h), for pools whose independent parts are all tiny or
// stars.
#pragma once

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

absl::Status CheckOptimal(const Position& position);
absl::StatusOr<Proposal> Optimal(const Turn& turn);

}  // namespace matchprobe::pairing
