// What a batch of reports tells an exchange pool that it does not know yet.
#pragma once

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/exchange/pool.h"

namespace matchprobe::exchange {

// Each verdict of the answer is an arc's result, or calls a probe off. An error, if a report
// contradicts the pool or the batch, names it as an entry of `reports`. Reports that are none are
// passed over.
absl::StatusOr<std::vector<Verdict>> FindNews(const Pool& pool,
                                              std::span<const std::optional<Verdict>> reports);

// For a probe that is said to have failed, when more than one of its arcs could be the cause.
absl::Status WhichArcFailed(ProbeId probe);

}  // namespace matchprobe::exchange
