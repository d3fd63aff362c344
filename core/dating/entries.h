// The checks of an operator's entries that need no pool.
#pragma once

#include <array>
#include <optional>

#include "absl/status/statusor.h"
#include "core/dating/changes.h"

namespace matchprobe::dating {

// Checks a pair, and gives the chance of a's yes and then of b's, if it has any.
absl::StatusOr<std::optional<std::array<double, 2>>> YesChancesIn(const PairEntry& entry);

// The errors for a pair that is listed with other values in the pool, and in the same batch.
absl::Status PairExists(PairKey key);
absl::Status PairListedTwice(PairKey key);

// Checks the earlier meetings and the earlier evidence.
absl::Status CheckEarlier(const Contents& contents);

}  // namespace matchprobe::dating
