#include "core/market/soft_star.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

namespace matchprobe::market {
namespace {

// This many temperatures from a tie, the soft max is as good as the max.
constexpr double kDecisive = 20;

}  // namespace

void SoftStarSolver::Solve(std::span<SoftRay> rays, std::optional<int> patience,
                           double temperature) {
  std::ranges::sort(rays, [](const SoftRay& a, const SoftRay& b) {
    return std::tie(b.reward, a.item) < std::tie(a.reward, b.item);
  });
  const size_t cost = patience ? 1 : 0;
  const size_t most = patience.value_or(1);
  table_.resize(std::max(table_.size(), rays.size() * most));
  const auto cell = [&](size_t i, size_t t) -> Cell& { return table_[i * most + t - 1]; };

  values_.assign(most + 1, 0);
  for (size_t i = rays.size(); i-- > 0;) {
    const SoftRay& ray = rays[i];
    const double softness = std::max(ray.p * temperature, std::numeric_limits<double>::min());
    for (size_t t = most; t > 0; --t) {
      const double lead = ray.p * ray.reward + (1 - ray.p) * values_[t - cost] - values_[t];
      if (std::abs(lead) >= kDecisive * softness) {
        cell(i, t) = lead > 0 ? Cell{1, lead} : Cell();
        values_[t] += cell(i, t).lead;
        continue;
      }
      const double odds = std::exp(lead / softness);
      cell(i, t) = {odds / (1 + odds), std::max(0.0, lead)};
      // Most odds are tiny, and this is where the time goes.
      values_[t] += softness * (odds < 1e-2 ? odds * (1 - odds / 2) : std::log(1 + odds));
    }
  }

  reach_.assign(most + 1, 0);
  reach_[most] = 1;
  for (size_t i = 0; i < rays.size(); ++i) {
    SoftRay& ray = rays[i];
    ray.rate = ray.lead = 0;
    for (size_t t = 1; t <= most; ++t) {
      if (reach_[t] < 1e-30) continue;  // Spares the arithmetic of subnormal numbers.
      const double rate = reach_[t] * cell(i, t).choice;
      ray.rate += rate;
      ray.lead += rate * cell(i, t).lead;
      reach_[t] -= rate;
      reach_[t - cost] += rate * (1 - ray.p);
    }
  }
}

}  // namespace matchprobe::market
