#include "core/market/strategy.h"

#include <array>

#include "core/market/lookahead.h"
#include "core/market/paper.h"
#include "core/named.h"
#include "status/macros.h"

namespace matchprobe::market {
namespace {

absl::StatusOr<Guide> SolveNothing(const Pool& /*pool*/, const StopToken& /*stop*/) {
  return Guide();
}

constexpr std::array<Strategy, 3> kStrategies = {{
    {"lookahead", "The best list for each buyer, once units are priced for the buyers to come.",
     CollectBids, ChooseByStar},
    {"paper", "Section 3: random offers from LP3, to the first buyer of each copy of a type.",
     PlanByLp3, ChooseAtRandom, /*is_random=*/true},
    {"myopic", "The best list for each buyer, with no thought for later ones.", SolveNothing,
     ChooseByStar},
}};

// A pool has checked its strategy.
const Strategy& StrategyOf(const Pool& pool) {
  return *FindStrategy(pool.settings().strategy).value();
}

}  // namespace

std::span<const Strategy> Strategies() { return kStrategies; }

absl::StatusOr<const Strategy*> FindStrategy(std::string_view name) {
  return FindNamed(kStrategies, name);
}

absl::StatusOr<Guide> MakeGuide(const Pool& pool, const StopToken& stop) {
  ASSIGN_OR_RETURN(Guide guide, StrategyOf(pool).solve(pool, stop));
  guide.strategy = pool.settings().strategy;
  guide.arrivals = pool.arrival_count();
  guide.disturbances = pool.state().disturbances;
  guide.cut_short = stop.cut_anything_short();
  return guide;
}

Decision NextOffer(const Pool& pool, BuyerId buyer) {
  const BuyerStatus status = pool.StatusOf(buyer);
  if (status != BuyerStatus::kWaiting) return {.status = status};
  return Decide(pool, pool.VisitOf(buyer));
}

Decision FirstOffer(const Pool& pool, TypeId type) { return Decide(pool, pool.NextVisit(type)); }

Decision Decide(const Pool& pool, const Visit& visit) {
  if (visit.patience_left == 0) return {.status = BuyerStatus::kOutOfPatience};
  const std::optional<ItemId> item = StrategyOf(pool).choose(pool, visit);
  return {item, item ? BuyerStatus::kPending : BuyerStatus::kTurnedAway};
}

}  // namespace matchprobe::market
