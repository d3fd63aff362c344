// Why those who are still in a pool have no probe in a round. O(participants + pairs).
#pragma once

#include <optional>

#include "core/pairing/changes.h"
#include "core/pairing/pool.h"

namespace matchprobe::pairing {

// For a round that is about to start, and whose call lowered the limit to `max_probes`, if set.
SitOuts ExplainSitOuts(const Pool& pool, const RoundPlan& plan, std::optional<int> max_probes);

}  // namespace matchprobe::pairing
