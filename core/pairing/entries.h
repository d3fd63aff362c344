// The checks of an operator's pairs that need no pool.
#pragma once

#include <string>

#include "absl/status/status.h"
#include "core/pairing/changes.h"

namespace matchprobe::pairing {

absl::Status Check(const PairEntry& entry);
absl::Status Invalid(const PairEntry& entry, const char* field, absl::string_view cause);
absl::Status ListedTwice(PairKey key, const Pair& first, const Pair& second);
// "probability 0.5 and weight 2".
std::string Values(const Pair& pair);

}  // namespace matchprobe::pairing
