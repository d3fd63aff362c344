#include "core/packing/first_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace matchprobe::packing {

// Any positive scale s_i for each price gives steps that converge: s_i / sum_j a_ij for row i, and
// 1 / sum_i a_ij s_i for column j. They converge fastest if s_i is near the ratio of the price to
// the root mean square of the row's y. The first is guessed from the prices at which its columns
// would break even, and the second from the share of them that there is room for.
FirstOrder::FirstOrder(const solver::PackingLp& lp)
    : lp_(lp), y_(lp.profits.size()), prices_(lp.capacities.size()), row_steps_(prices_.size()) {
  constexpr double kTiny = 1e-100;
  std::vector<double> sizes(prices_.size(), kTiny);
  std::vector<double> scales(prices_.size());
  for (size_t j = 0; j < y_.size(); ++j) {
    const double size = std::accumulate(lp.amounts.begin() + lp.starts[j],
                                        lp.amounts.begin() + lp.starts[j + 1], kTiny);
    AddLoad(j, 1, sizes);
    AddLoad(j, lp.profits[j] / size, scales);
  }
  for (size_t i = 0; i < scales.size(); ++i) {
    const double crowding = std::max(1.0, sizes[i] / std::max(1.0, lp.capacities[i]));
    scales[i] *= std::sqrt(crowding) / sizes[i];
    row_steps_[i] = scales[i] / sizes[i];
  }
  for (size_t j = 0; j < y_.size(); ++j) {
    double cost = kTiny;
    for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k)
      cost += lp.amounts[k] * scales[lp.rows[k]];
    column_steps_.push_back(1 / cost);
  }
}

void FirstOrder::Run(int steps, const StopToken& stop) {
  std::vector<double> loads(prices_.size());
  for (int step = 0; step < steps && !stop.Poll(); ++step) {
    std::ranges::fill(loads, 0);
    for (size_t j = 0; j < y_.size(); ++j) {
      const double next = std::clamp(y_[j] + column_steps_[j] * Surplus(j), 0.0, 1.0);
      if (const double ahead = 2 * next - y_[j]; ahead != 0) AddLoad(j, ahead, loads);
      y_[j] = next;
    }
    for (size_t i = 0; i < prices_.size(); ++i) {
      prices_[i] = std::max(0.0, prices_[i] + row_steps_[i] * (loads[i] - lp_.capacities[i]));
    }
  }
}

solver::PackingSolution FirstOrder::Certify() const {
  solver::PackingSolution solution{
      .bound = std::inner_product(prices_.begin(), prices_.end(), lp_.capacities.begin(), 0.0)};
  std::vector<double> loads(prices_.size());
  for (size_t j = 0; j < y_.size(); ++j) AddLoad(j, y_[j], loads);
  for (size_t j = 0; j < y_.size(); ++j) {
    double fit = 1;
    for (int k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
      const int i = lp_.rows[k];
      if (loads[i] > lp_.capacities[i]) fit = std::min(fit, lp_.capacities[i] / loads[i]);
    }
    solution.value += lp_.profits[j] * solution.y.emplace_back(fit * y_[j]);
    solution.bound += std::max(0.0, Surplus(j));
  }
  return solution;
}

double FirstOrder::Surplus(size_t j) const {
  double surplus = lp_.profits[j];
  for (int k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
    surplus -= lp_.amounts[k] * prices_[lp_.rows[k]];
  }
  return surplus;
}

void FirstOrder::AddLoad(size_t j, double amount, std::vector<double>& loads) const {
  for (int k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
    loads[lp_.rows[k]] += lp_.amounts[k] * amount;
  }
}

}  // namespace matchprobe::packing
