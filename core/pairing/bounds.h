// The most weight that any strategy can expect to add to what a pool has already won: that of the
// pending probes, plus a bound on the graph that is left.
#pragma once

#include "absl/status/statusor.h"
#include "core/pairing/position.h"

namespace matchprobe::pairing {

absl::StatusOr<Bounds> ProveBounds(const Position& position);

}  // namespace matchprobe::pairing
