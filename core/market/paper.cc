#include "core/market/paper.h"

#include <algorithm>
#include <cmath>

#include "core/market/relaxation.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe::market {
namespace {

constexpr double kRoundingError = 1e-6;

double AlphaOf(const Pool& pool) { return pool.settings().alpha.value_or(kPapersAlpha); }

std::optional<double> ProvenRatio(const Pool& pool, const Relaxation& relaxation) {
  const double arrivals = pool.ArrivalsLeft();
  const std::optional<double> ratio = PaperRatio(AlphaOf(pool));
  if (!ratio || relaxation.value <= 0 || pool.totals().pending_count() > 0 ||
      std::abs(arrivals - std::round(arrivals)) > kRoundingError) {
    return std::nullopt;
  }
  const double gap = relaxation.bound / relaxation.value;
  return gap > 1 + kRoundingError ? *ratio * gap : *ratio;
}

}  // namespace

std::optional<double> PaperRatio(double alpha) {
  if (alpha < std::numbers::e) return std::nullopt;
  const double safe = 1 - 1 / alpha - 2 / (3 * alpha * alpha);
  return std::ceil(100 * alpha / ((1 - 1 / std::numbers::e) * safe)) / 100;
}

absl::StatusOr<Guide> PlanByLp3(const Pool& pool, const StopToken& stop) {
  const Outlook outlook = ArrivalsToCome(pool);
  ASSIGN_OR_RETURN(Relaxation relaxation,
                   SolveRelaxation(outlook, SolveStarLp(outlook, stop.Share(0.3)), stop));
  Guide guide{.plans = IdVector<TypeId, TypePlan>(pool.state().buyer_types.size()),
              .ratio = ProvenRatio(pool, relaxation)};
  for (size_t c = 0; c < outlook.cohorts.size(); ++c) {
    const Cohort& cohort = outlook.cohorts[c];
    guide.plans[cohort.type] = {cohort.count, std::move(relaxation.rates[c])};
  }
  return guide;
}

std::optional<ItemId> ChooseAtRandom(const Pool& pool, const Visit& visit) {
  if (!pool.IsFirstOfCopy(visit)) return std::nullopt;
  // Each item draws its coin and its place in the order anew on every call, and always the same.
  const uint64_t seed = DeriveSeed(DeriveSeed(pool.settings().seed, "order"), Index(visit.buyer));
  const double alpha = AlphaOf(pool);
  std::optional<ItemId> first;
  double first_place = 1;
  for (const auto [item, y] : pool.guide().plans[visit.type].rates) {
    Rng rng(DeriveSeed(seed, Index(item)));
    if (!rng.Chance(y / alpha)) continue;
    const double place = rng.Uniform();
    if (place < first_place && pool.FreeUnits(item) > 0 &&
        !std::ranges::binary_search(visit.declined, item) &&
        pool.Lookup(visit.type, item) != nullptr) {
      first = item;
      first_place = place;
    }
  }
  return first;
}

}  // namespace matchprobe::market
