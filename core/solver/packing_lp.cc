#include "core/solver/packing_lp.h"

#include <algorithm>
#include <iterator>

#include "core/solver/clp.h"
#include "status/macros.h"

namespace matchprobe::solver {
namespace {

// Clp aborts the process on huge coefficients and its tolerances are absolute, so profits are
// scaled to make this the largest.
constexpr double kLargestProfit = 1e3;
constexpr double kClpTolerance = 1e-9;

// What the solver ended with; neither part need be feasible.
struct Iterate {
  std::vector<double> y;
  std::vector<double> prices;
};

absl::StatusOr<Iterate> SolveScaled(const PackingLp& lp, double largest, const StopToken& stop) {
  const int column_count = static_cast<int>(lp.profits.size());
  const int row_count = static_cast<int>(lp.capacities.size());
  std::vector<double> costs(column_count);
  for (int j = 0; j < column_count; ++j) costs[j] = -lp.profits[j] / largest * kLargestProfit;
  const std::vector<double> ones(column_count, 1.0);

  ClpSimplex model;
  model.setLogLevel(0);
  model.loadProblem(column_count, row_count, lp.starts.data(), lp.rows.data(), lp.amounts.data(),
                    /*collb=*/nullptr, ones.data(), costs.data(), /*rowlb=*/nullptr,
                    lp.capacities.data());
  Configure(model, kClpTolerance, stop);
  RETURN_IF_ERROR(RunSimplex(model, /*by_dual=*/true, stop));

  Iterate iterate;
  iterate.y.assign(model.primalColumnSolution(), model.primalColumnSolution() + column_count);
  for (int i = 0; i < row_count; ++i) {
    iterate.prices.push_back(std::max(0.0, -model.dualRowSolution()[i] / kLargestProfit * largest));
  }
  return iterate;
}

std::vector<double> MakeFeasible(const PackingLp& lp, std::vector<double> y) {
  std::vector<double> loads(lp.capacities.size());
  for (int j = 0; j < std::ssize(y); ++j) {
    y[j] = std::clamp(y[j], 0.0, 1.0);
    for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k) loads[lp.rows[k]] += lp.amounts[k] * y[j];
  }
  for (int j = 0; j < std::ssize(y); ++j) {
    double fit = 1;
    for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k) {
      const int row = lp.rows[k];
      if (loads[row] > lp.capacities[row]) fit = std::min(fit, lp.capacities[row] / loads[row]);
    }
    y[j] *= fit;
  }
  return y;
}

// Weak duality: pay for every row, then take each column that is still worth having.
double BoundFromPrices(const PackingLp& lp, const std::vector<double>& prices) {
  double bound = 0;
  for (int i = 0; i < std::ssize(prices); ++i) bound += prices[i] * lp.capacities[i];
  for (int j = 0; j < std::ssize(lp.profits); ++j) {
    double surplus = lp.profits[j];
    for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k) {
      surplus -= prices[lp.rows[k]] * lp.amounts[k];
    }
    bound += std::max(0.0, surplus);
  }
  return bound;
}

}  // namespace

int PackingLp::AddRow(double capacity) {
  capacities.push_back(capacity);
  return static_cast<int>(capacities.size()) - 1;
}

void PackingLp::AddColumn(double profit, std::initializer_list<Entry> entries) {
  profits.push_back(profit);
  starts.push_back(starts.back());
  for (const Entry& entry : entries) Extend(entry);
}

void PackingLp::Extend(Entry entry) {
  rows.push_back(entry.row);
  amounts.push_back(entry.amount);
  ++starts.back();
}

absl::StatusOr<PackingSolution> SolvePackingLp(const PackingLp& lp, const StopToken& stop) {
  double largest = 0;
  for (const double profit : lp.profits) largest = std::max(largest, profit);
  if (largest == 0) return PackingSolution{.y = std::vector<double>(lp.profits.size())};

  ASSIGN_OR_RETURN(Iterate iterate, SolveScaled(lp, largest, stop));
  PackingSolution solution{.y = MakeFeasible(lp, std::move(iterate.y)),
                           .bound = BoundFromPrices(lp, iterate.prices)};
  for (int j = 0; j < std::ssize(solution.y); ++j) solution.value += lp.profits[j] * solution.y[j];
  return solution;
}

}  // namespace matchprobe::solver
