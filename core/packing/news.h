// What a batch of reports tells a packing pool that it does not know yet.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/packing/pool.h"

namespace matchprobe::packing {

// The verdicts that end a pending probe, in order of probe. An error, if a report contradicts the
// pool or the batch, names it as an entry of `reports`. Reports that are none are passed over.
absl::StatusOr<std::vector<Verdict>> FindNews(const Pool& pool,
                                              std::span<const std::optional<Verdict>> reports);

// Whether the report is about a probe or an item that the pool has, and that is not pending.
bool IsBesideThePoint(const Pool& pool, const Report& report);

}  // namespace matchprobe::packing
