// Real outcomes, known ahead, for the simulator to replay.
#pragma once

#include <span>

#include "absl/status/statusor.h"
#include "core/pairing/changes.h"
#include "core/pairing/pool.h"

namespace matchprobe::pairing {

// Whether each pair would succeed.
using Truth = IdVector<PairId, bool>;

// The reports must cover every pair that could be probed. Those about other pairs are passed over.
absl::StatusOr<Truth> ResolveTruth(const Pool& pool, std::span<const Report> reports);

}  // namespace matchprobe::pairing
