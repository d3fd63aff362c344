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

// None if no point but 0 is known.
std::optional<double> GapOf(double value, double bound) {
  constexpr double kRoundingError = 1e-9;
  if (bound <= value * (1 + kRoundingError)) return 0;
  return value > 0 ? std::optional(bound / value - 1) : std::nullopt;
}

}  // namespace

absl::StatusOr<Bounds> ProveBounds(const Position& position) {
  // The stars go first, since they are the quicker and the tighter if time runs out.
  const double by_stars = position.shortlist()
                              ? StarBound(position.graph(), *position.shortlist(), position.stop())
                              : StarBound(position.graph(), position.stop());
  RETURN_IF_ERROR(position.relaxation().status());
  const double by_lp = position.relaxation()->bound;
  const double pending = PendingWeight(position.pool());
  return Bounds{.lp_bound = pending + by_lp,
                .upper_bound = pending + std::min(by_stars, by_lp),
                .cut_short = position.stop().fired(),
                .lp_gap = GapOf(pending + position.relaxation()->value, pending + by_lp)};
}

}  // namespace matchprobe::pairing
