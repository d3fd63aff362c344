// The default strategy (derived). The star LP says who would buy each item, and at up to what
// price. Those bids price each unit; see prices.h. A buyer is then shown the list that the star
// recurrence picks on weight minus price. With no bids, all prices are 0, and that is `myopic`.
#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "core/stop_token.h"

namespace matchprobe::market {

// Sets the guide's bids.
absl::StatusOr<Guide> CollectBids(const Pool& pool, const StopToken& stop);

// The first item of the best list at the pool's prices. It takes two passes over the type's
// interests, which leave a shortlist for the recurrence. That is exact with patience 1, with no
// limit, and where at most 32 items are worth their price.
std::optional<ItemId> ChooseByStar(const Pool& pool, const Visit& visit);

}  // namespace matchprobe::market
