#include "core/pairing/star.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace matchprobe::pairing {
namespace {

// Clamps to [0, 1]. The compiler would make branches of std::clamp.
double Unit(double value) {
  using Two = double __attribute__((vector_size(2 * sizeof(double))));
  Two both = {value, value};
  both = both > 0 ? both : 0;
  return (both < 1 ? both : 1)[0];
}

void SortByReward(std::span<Ray> rays) {
  std::ranges::sort(rays, [](const Ray& a, const Ray& b) {
    return a.reward != b.reward ? a.reward > b.reward : a.end < b.end;
  });
}

}  // namespace

double ExactStar::Solve(std::span<Ray> rays, std::optional<int> patience) {
  SortByReward(rays);
  rays_ = rays;
  cost_ = patience ? 1 : 0;
  width_ = patience.value_or(1) + 1;
  values_.resize(std::max(values_.size(), (rays.size() + 1) * width_));
  std::fill_n(&values_[rays.size() * width_], width_, 0.0);
  for (size_t i = rays.size(); i-- > 0;) {
    double* const row = &values_[i * width_];
    const double* const next = row + width_;
    const double gain = rays[i].p * rays[i].reward;
    const double miss = 1 - rays[i].p;
    row[0] = 0;
    for (size_t t = 1; t < width_; ++t) row[t] = std::max(next[t], gain + miss * next[t - cost_]);
  }
  return values_[width_ - 1];
}

void SmoothStar::Solve(std::span<Ray> rays, int patience) {
  SortByReward(rays);
  rays_ = rays;
  width_ = patience + 1;
  table_.resize(std::max(table_.size(), (rays.size() + 1) * width_));
  const auto row = [&](size_t i) { return std::span(table_).subspan(i * width_, width_); };
  std::ranges::fill(row(rays.size()), Cell());
  for (size_t i = rays.size(); i-- > 0;) Recur(rays[i], row(i + 1), row(i));
}

double SmoothStar::ValueWithout(size_t position, int t) {
  // The rows below the ray stand, and those above are worked out again.
  next_row_.assign(RowOf(position + 1).begin(), RowOf(position + 1).begin() + t + 1);
  row_.resize(t + 1);
  for (size_t i = position; i-- > 0; row_.swap(next_row_)) Recur(rays_[i], next_row_, row_);
  return next_row_[t].value;
}

void SmoothStar::Trace(int t, double spent, IdVector<EndId, RayUse>& uses) {
  reach_.assign(t + 1, 0);
  reach_[t] = 1 - spent;
  if (t > 0) reach_[t - 1] = spent;
  for (size_t i = 0; i < rays_.size(); ++i) {
    const Ray& ray = rays_[i];
    const std::span<const Cell> row = RowOf(i);
    RayUse use;
    for (int left = 1; left <= t; ++left) {
      const double rate = reach_[left] * row[left].choice;
      use.rate += rate;
      use.surplus += reach_[left] * row[left].gain;
      reach_[left] -= ray.presence * rate;
      reach_[left - 1] += ray.presence * rate * (1 - ray.p);
    }
    uses[ray.end] = use;
  }
}

// Without branches, since no processor could foresee them.
void SmoothStar::Recur(const Ray& ray, std::span<const Cell> next, std::span<Cell> row) {
  const double slope = 1 / std::max(2 * ray.ramp, std::numeric_limits<double>::min());
  const auto [end, p, reward, ramp, presence, weight] = ray;
  row[0] = {};
  for (size_t t = 1; t < row.size(); ++t) {
    const double lead = p * reward + (1 - p) * next[t - 1].value - next[t].value;
    const double choice = Unit((lead + ramp) * slope);
    const double gain = choice * (lead + ramp * (1 - choice));
    row[t] = {next[t].value + presence * gain, choice, gain};
  }
}

}  // namespace matchprobe::pairing
