#include "core/pairing/bounds.h"

#include <algorithm>

#include "core/pairing/pool.h"
#include "core/pairing/star_bound.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

double PendingWeight(const Pool& pool) {
  double sum = 0;
  for (const Probe& probe : pool.state().probes) {
    if (probe.result.outcome == Outcome::kPending) sum += probe.expected_weight();
  }
  return sum;
}

}  // namespace

absl::StatusOr<Bounds> ProveBounds(const Position& position) {
  // The stars go first, since they are the quicker and the tighter if time runs out.
  const double by_stars = StarBound(position.graph(), position.stop());
  RETURN_IF_ERROR(position.relaxation().status());
  const double by_lp = position.relaxation()->bound;
  const double pending = PendingWeight(position.pool());
  return Bounds{.lp_bound = pending + by_lp,
                .upper_bound = pending + std::min(by_stars, by_lp),
                .cut_short = position.stop().fired()};
}

}  // namespace matchprobe::pairing
