#include "core/pairing/star.h"

#include <algorithm>
#include <tuple>

namespace matchprobe::pairing {

void StarSolver::Solve(std::span<Ray> rays, std::optional<int> patience) {
  std::ranges::sort(rays, [](const Ray& a, const Ray& b) {
    return std::tie(b.reward, a.end) < std::tie(a.reward, b.end);
  });
  rays_ = rays;
  cost_ = patience ? 1 : 0;
  width_ = patience.value_or(1) + 1;
  table_.resize(std::max(table_.size(), (rays.size() + 1) * width_));
  const auto row = [&](size_t i) { return std::span(table_).subspan(i * width_, width_); };
  std::ranges::fill(row(rays.size()), Cell());
  for (size_t i = rays.size(); i-- > 0;) Recur(rays[i], row(i + 1), row(i));
}

double StarSolver::ValueWithout(size_t position, int t) {
  // The rows below the ray stand, and those above are worked out again.
  next_row_.assign(RowOf(position + 1).begin(), RowOf(position + 1).begin() + t + 1);
  row_.resize(t + 1);
  for (size_t i = position; i-- > 0; row_.swap(next_row_)) Recur(rays_[i], next_row_, row_);
  return next_row_[t].value;
}

void StarSolver::Trace(int t, double spent, IdVector<EndId, RayUse>& uses) {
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
      reach_[left - cost_] += ray.presence * rate * (1 - ray.p);
    }
    uses[ray.end] = use;
  }
}

void StarSolver::Recur(const Ray& ray, std::span<const Cell> next, std::span<Cell> row) const {
  row[0] = {};
  for (size_t t = 1; t < row.size(); ++t) {
    const double lead = ray.p * ray.reward + (1 - ray.p) * next[t - cost_].value - next[t].value;
    if (lead <= -ray.ramp) {
      row[t] = {next[t].value};
      continue;
    }
    const double choice = lead >= ray.ramp ? 1 : 0.5 + lead / (2 * ray.ramp);
    const double gain = choice * (lead + ray.ramp * (1 - choice));
    row[t] = {next[t].value + ray.presence * gain, choice, gain};
  }
}

}  // namespace matchprobe::pairing
