#include "core/market/bounds.h"

#include <algorithm>

#include "core/market/relaxation.h"
#include "core/market/star_lp.h"
#include "status/macros.h"

namespace matchprobe::market {

absl::StatusOr<Bounds> ProveBounds(const Pool& pool, const StopToken& stop) {
  const Outlook outlook = AllBuyersLeft(pool);
  const StarSolution stars = SolveStarLp(outlook, stop.Share(0.5));
  const double by_stars = StarBound(outlook, stars.prices, stop);
  ASSIGN_OR_RETURN(const Relaxation relaxation, SolveRelaxation(outlook, stars, stop));
  return Bounds{.lp_bound = outlook.pending_weight + relaxation.bound,
                .upper_bound = outlook.pending_weight + std::min(by_stars, relaxation.bound),
                .cut_short = stop.cut_anything_short()};
}

}  // namespace matchprobe::market
