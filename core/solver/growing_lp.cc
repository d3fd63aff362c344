#include "core/solver/growing_lp.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/solver/clp.h"
#include "status/macros.h"

namespace matchprobe::solver {

GrowingLp::GrowingLp(double unit, const StopToken& stop)
    : unit_(unit), stop_(stop), model_(std::make_unique<ClpSimplex>()) {
  Configure(*model_, /*tolerance=*/1e-8, stop);
  constexpr int kAlwaysPerturb = 50;  // These programmes are highly degenerate.
  model_->setPerturbation(kAlwaysPerturb);
}

GrowingLp::~GrowingLp() = default;

int GrowingLp::AddRow(double capacity) {
  prices_.push_back(0);
  return data_.AddRow(capacity);
}

int GrowingLp::AddColumn(double profit, std::span<const Entry> entries, double upper) {
  data_.AddColumn(profit, {});
  for (const Entry& entry : entries) data_.Extend(entry);
  uppers_.push_back(upper);
  amounts_.push_back(0);
  return static_cast<int>(amounts_.size()) - 1;
}

void GrowingLp::SetBounds(int column, double lower, double upper) {
  model_->setColumnBounds(column, lower, upper);
  has_new_bounds_ = true;
}

absl::Status GrowingLp::Solve() {
  if (amounts_.empty()) return absl::OkStatus();
  Flush();
  RETURN_IF_ERROR(RunSimplex(*model_, /*by_dual=*/std::exchange(has_new_bounds_, false), stop_));
  std::copy_n(model_->primalColumnSolution(), amounts_.size(), amounts_.begin());
  for (size_t i = 0; i < prices_.size(); ++i) {
    prices_[i] = std::max(0.0, -model_->dualRowSolution()[i] * unit_);
  }
  return absl::OkStatus();
}

double GrowingLp::value() const {
  return std::inner_product(amounts_.begin(), amounts_.end(), data_.profits.begin(), 0.0);
}

double GrowingLp::rent() const {
  return std::inner_product(prices_.begin(), prices_.end(), data_.capacities.begin(), 0.0);
}

void GrowingLp::Flush() {
  const int old_rows = model_->numberRows();
  if (const int count = static_cast<int>(prices_.size()) - old_rows; count > 0) {
    const std::vector<int> no_entries(count + 1);
    model_->addRows(count, /*rowLower=*/nullptr, &data_.capacities[old_rows], no_entries.data(),
                    nullptr, nullptr);
  }
  const int first = model_->numberColumns();
  const int count = static_cast<int>(amounts_.size()) - first;
  if (count == 0) return;
  const int offset = data_.starts[first];
  std::vector<int> starts = {0};
  std::vector<double> costs;
  for (int j = first; j < first + count; ++j) {
    starts.push_back(data_.starts[j + 1] - offset);
    costs.push_back(-data_.profits[j] / unit_);
  }
  model_->addColumns(count, /*columnLower=*/nullptr, &uppers_[first], costs.data(), starts.data(),
                     &data_.rows[offset], &data_.amounts[offset]);
}

}  // namespace matchprobe::solver
