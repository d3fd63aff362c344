#include "core/pairing/ratios.h"

#include <algorithm>
#include <cmath>

namespace matchprobe::pairing {

double Rho(double r, double p_max) {
  // Rho falls as p_max rises, so a floor on p_max errs on the safe side.
  const double p = std::max(p_max, 1e-9);
  // The chance of being reached among `events` events of probability p.
  const auto reached = [p](double events) {
    return -std::expm1((events + 1) * std::log1p(-p)) / ((events + 1) * p);
  };
  // The worst case has as many of those as fit into r, and one more event with the rest.
  const double events = std::floor(r / p);
  return std::lerp(reached(events), reached(events + 1), r / p - events);
}

double PrefixRoundingRatio(double p_max, bool two_sided) {
  return (two_sided ? 1 : 1.5) / Rho(2 + 2 * p_max, p_max);
}

double RandomOrderRatio(double alpha) {
  const double by_packing = -5 / std::expm1(5 * std::log1p(-1 / alpha));
  if (alpha < std::numbers::e) return by_packing;
  return std::min(by_packing, alpha / (1 - 1 / alpha - 4 / (3 * alpha * alpha)));
}

std::optional<double> AllowForGap(double ratio, const Relaxation& relaxation) {
  constexpr double kRoundingError = 1e-9;
  if (relaxation.value <= 0) return std::nullopt;
  const double gap = relaxation.bound / relaxation.value;
  return gap > 1 + kRoundingError ? ratio * gap : ratio;
}

}  // namespace matchprobe::pairing
