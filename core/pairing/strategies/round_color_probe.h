// Section 2.2: solve LP1, round it through LP2, colour the chosen edges into matchings, and probe
// those in random order.
#pragma once

#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

absl::StatusOr<Proposal> RoundColorProbe(const Turn& turn);

}  // namespace matchprobe::pairing
