// The strategies of the edge-probing model, which fix an order of edges and probe one at a time.
#pragma once

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

// Section 2.1: solve LP1, and in random order probe each edge with probability y / alpha.
absl::StatusOr<Proposal> RandomOrder(const Turn& turn);

// Section 2.2: round LP1 through LP2, and probe the chosen edges in random order.
absl::StatusOr<Proposal> EdgeProbe(const Turn& turn);

// Chen et al.: by descending p. The ratio is 2 if all weights are equal (Adamczyk), and there is
// none otherwise.
absl::StatusOr<Proposal> Greedy(const Turn& turn);

// Section 2.3: greedy down to a critical probability, then edge-probe on what is left.
absl::StatusOr<Proposal> Hybrid(const Turn& turn);

}  // namespace matchprobe::pairing
