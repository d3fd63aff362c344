#include "core/solver/ordered_relaxation.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "status/macros.h"

namespace matchprobe::solver {

namespace {

constexpr double kTolerance = 1e-7;
// Of breaking an earlier level by one of its units, in units of the present one.
constexpr double kPriceOfBreaking = 1e5;

}  // namespace

double OrderedPrices::SurplusOf(const OrderedLp& lp, int column) const {
  double surplus = 0;
  for (size_t level = 0; level < levels.size(); ++level)
    surplus += levels[level] * lp.levels[level][column];
  const PackingLp& matrix = lp.matrix;
  for (int i = matrix.starts[column]; i < matrix.starts[column + 1]; ++i)
    surplus -= matrix.amounts[i] * rows[matrix.rows[i]];
  return surplus;
}

std::vector<PackingLp::Entry> EntriesOf(const OrderedLp& lp, int column,
                                        std::span<const Goal> goals) {
  const PackingLp& matrix = lp.matrix;
  std::vector<PackingLp::Entry> entries;
  for (int i = matrix.starts[column]; i < matrix.starts[column + 1]; ++i)
    entries.push_back({matrix.rows[i], matrix.amounts[i]});
  for (size_t level = 0; level + 1 < goals.size(); ++level) {
    const double value = lp.levels[level][column];
    if (value != 0)
      entries.push_back(
          {static_cast<int>(matrix.capacities.size() + level), -value / goals[level].unit});
  }
  return entries;
}

OrderedRelaxation::OrderedRelaxation(const OrderedLp& lp, std::span<const Goal> goals,
                                     const StopToken& stop)
    : lp_(lp), goals_(goals.begin(), goals.end()), stop_(stop), growing_(goals.back().unit, stop) {
  for (const double capacity : lp.matrix.capacities) growing_.AddRow(capacity);
  for (const Goal& goal : goals.first(goals.size() - 1)) {
    growing_.AddColumn(-kPriceOfBreaking * goals.back().unit,
                       {{{growing_.AddRow(KeepingCapacity(goal)), -1}}});
    columns_.push_back(-1);
  }
}

void OrderedRelaxation::Include(int column) {
  if (!places_.emplace(column, columns_.size()).second) return;
  columns_.push_back(column);
  growing_.AddColumn(lp_.levels[goals_.size() - 1][column], EntriesOf(lp_, column, goals_));
}

absl::StatusOr<double> OrderedRelaxation::Solve(std::span<const int> columns, double enough) {
  const double least_surplus = kTolerance * goals_.back().unit;
  const PackingLp& matrix = lp_.matrix;
  double bound = std::numeric_limits<double>::infinity();
  for (size_t known = SIZE_MAX; std::exchange(known, columns_.size()) != columns_.size();) {
    RETURN_IF_ERROR(growing_.Solve());
    if (value() >= enough || stop_.Poll()) break;
    const OrderedPrices now = prices();
    // Of the columns that start in one row, a solution has one at most.
    std::vector<double> most(matrix.capacities.size());
    std::vector<std::pair<double, int>> favoured;
    for (const int column : columns) {
      const double surplus = now.SurplusOf(lp_, column);
      if (surplus <= 0) continue;
      double& in_row = most[matrix.rows[matrix.starts[column]]];
      in_row = std::max(in_row, surplus);
      if (surplus > least_surplus) favoured.emplace_back(-surplus, column);
    }
    bound = std::min(bound, std::accumulate(most.begin(), most.end(), now.rent));
    // The very best are much alike, so each must have a row that few before it have.
    std::ranges::sort(favoured);
    std::vector<int> uses(matrix.capacities.size());
    for (const auto& [ignored, column] : favoured) {
      const auto rows =
          std::span(matrix.rows)
              .subspan(matrix.starts[column], matrix.starts[column + 1] - matrix.starts[column]);
      const auto is_worn = [&](int row) {
        return uses[row] >= 2 * std::max(1.0, matrix.capacities[row]);
      };
      if (std::ranges::any_of(rows, is_worn) || places_.contains(column)) continue;
      for (const int row : rows) ++uses[row];
      Include(column);
    }
  }
  return bound;
}

bool OrderedRelaxation::keeps_earlier_levels() const {
  return std::ranges::all_of(std::span(growing_.amounts()).first(goals_.size() - 1),
                             [](double amount) { return amount < 10 * kTolerance; });
}

OrderedPrices OrderedRelaxation::prices() const {
  const std::vector<double>& all = growing_.prices();
  const size_t row_count = lp_.matrix.capacities.size();
  OrderedPrices prices{.rows = all, .rent = growing_.rent()};
  for (size_t level = 0; level + 1 < goals_.size(); ++level)
    prices.levels.push_back(all[row_count + level] / goals_[level].unit);
  prices.levels.push_back(1);
  prices.rows.resize(row_count);
  return prices;
}

std::vector<std::pair<int, double>> OrderedRelaxation::InUse() const {
  std::vector<std::pair<int, double>> in_use;
  for (size_t place = goals_.size() - 1; place < columns_.size(); ++place) {
    if (const double amount = growing_.amounts()[place]; amount > 10 * kTolerance)
      in_use.emplace_back(columns_[place], amount);
  }
  std::ranges::stable_sort(in_use, std::greater(), &std::pair<int, double>::second);
  return in_use;
}

}  // namespace matchprobe::solver
