// The strategies of a market pool. Each has a slow part, which solves an LP into a guide, and a
// fast part, which chooses one offer by that guide. Neither changes the pool, and any random choice
// is a function of the pool's seed and the number of the arrival.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "core/stop_token.h"

namespace matchprobe::market {

struct Strategy {
  const char* name;
  const char* summary;
  absl::StatusOr<Guide> (*solve)(const Pool&, const StopToken&);
  // For a buyer who is waiting. None if nothing is worth offering.
  std::optional<ItemId> (*choose)(const Pool&, const Visit&);
  bool is_random = false;
};

// The first is the default.
std::span<const Strategy> Strategies();
absl::StatusOr<const Strategy*> FindStrategy(std::string_view name);

// For the pool's strategy and the arrivals that are still expected. If the token fires, the guide
// is a rougher one, and says so. Until a pool has one, `lookahead` plays as `myopic` does, and
// `paper` offers nothing.
absl::StatusOr<Guide> MakeGuide(const Pool& pool, const StopToken& stop);

struct Decision {
  std::optional<ItemId> item;
  // The buyer's once the decision is applied: kPending with an item, and otherwise why there is
  // none. That is kTurnedAway if nothing is worth offering, which Pool::TurnAway() makes final.
  BuyerStatus status = BuyerStatus::kPending;

  bool operator==(const Decision&) const = default;
};

Decision NextOffer(const Pool& pool, BuyerId buyer);
// What NextOffer() would say just after a buyer of this type arrived.
Decision FirstOffer(const Pool& pool, TypeId type);
// The same for any buyer who holds no offer and has not left.
Decision Decide(const Pool& pool, const Visit& visit);

}  // namespace matchprobe::market
