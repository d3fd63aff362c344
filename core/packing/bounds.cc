#include "core/packing/bounds.h"

#include <algorithm>

#include "core/packing/relaxation.h"
#include "status/macros.h"

namespace matchprobe::packing {

absl::StatusOr<Bounds> ProveBounds(const Pool& pool, const StopToken& stop) {
  const Problem problem = RemainingProblem(pool);
  ASSIGN_OR_RETURN(const solver::PackingSolution plain, Solve(Relax(problem), stop));
  ASSIGN_OR_RETURN(const solver::PackingSolution tight, Solve(Relax(Tighten(problem)), stop));
  return Bounds{.lp_bound = problem.pending_reward + plain.bound,
                .upper_bound = problem.pending_reward + std::min(plain.bound, tight.bound),
                .cut_short = stop.fired()};
}

}  // namespace matchprobe::packing
