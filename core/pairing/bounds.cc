#include "core/pairing/bounds.h"

#include "core/pairing/pool.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

double PendingWeight(const Pool& pool) {
  double sum = 0;
  for (const Probe& probe : pool.state().probes) {
    if (probe.result.outcome == Outcome::kPending) sum += probe.probability * probe.weight;
  }
  return sum;
}

}  // namespace

absl::StatusOr<Bounds> ProveBounds(const Position& position) {
  RETURN_IF_ERROR(position.relaxation().status());
  const double bound = PendingWeight(position.pool()) + position.relaxation()->bound;
  return Bounds{.lp_bound = bound, .upper_bound = bound, .cut_short = position.stop().fired()};
}

}  // namespace matchprobe::pairing
