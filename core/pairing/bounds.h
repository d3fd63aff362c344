// The most weight that any strategy can expect to add to what a pool has already won: that of the
// pending probes, plus a bound on the graph that is left.
#pragma once

#include "absl/status/statusor.h"
#include "core/pairing/position.h"

namespace matchprobe::pairing {

struct Bounds {
  double lp_bound = 0;     // From LP1.
  double upper_bound = 0;  // The tightest proven.
  bool cut_short = false;  // They hold all the same.
};

absl::StatusOr<Bounds> ProveBounds(const Position& position);

}  // namespace matchprobe::pairing
