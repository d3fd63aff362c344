#include "core/packing/relaxation.h"

#include <algorithm>
#include <functional>
#include <span>

#include "core/packing/first_order.h"

namespace matchprobe::packing {
namespace {

// The simplex method takes a fraction of a second at this size, but its time grows fast.
constexpr size_t kMostExactColumns = 3000;
constexpr int kMostSteps = 5000;
constexpr int kStepsPerCheck = 100;
constexpr double kGap = 1e-3;

// For each row, the chances of the columns that touch it.
IdVector<RowId, std::vector<double>> ChancesByRow(const Problem& problem) {
  IdVector<RowId, std::vector<double>> chances(problem.rows.size());
  for (const Column& column : problem.columns) {
    for (const auto& [row, chance] : column.uses) chances[row].push_back(chance);
  }
  return chances;
}

}  // namespace

solver::PackingLp Relax(const Problem& problem) {
  solver::PackingLp lp;
  for (const Row& row : problem.rows) lp.AddRow(row.supply);
  // The rows for rounds are left out where they cannot bind.
  IdVector<RowId, std::optional<int>> turn_rows(problem.rows.size());
  std::optional<int> total_row;
  if (problem.rounds) {
    const double rounds = *problem.rounds;
    const auto chances = ChancesByRow(problem);
    for (const RowId id : problem.rows.ids()) {
      const double turns = rounds * problem.rows[id].left;
      if (turns < chances[id].size() && rounds * std::ranges::min(chances[id]) < 1) {
        turn_rows[id] = lp.AddRow(turns);
      }
    }
    if (problem.probes_per_round && rounds * *problem.probes_per_round < problem.columns.size()) {
      total_row = lp.AddRow(rounds * *problem.probes_per_round);
    }
  }
  for (const Column& column : problem.columns) {
    lp.AddColumn(problem.rounds == 0 ? 0 : column.reward, {});
    for (const auto& [row, chance] : column.uses) {
      if (chance > 0) lp.Extend({static_cast<int>(row), chance});
      if (turn_rows[row]) lp.Extend({*turn_rows[row], 1});
    }
    if (total_row) lp.Extend({*total_row, 1});
  }
  return lp;
}

Problem Tighten(Problem problem) {
  auto chances = ChancesByRow(problem);
  for (const RowId id : problem.rows.ids()) {
    Row& row = problem.rows[id];
    if (row.left > 1) continue;
    const int count = static_cast<int>(chances[id].size());
    const int tries =
        std::min({count, problem.rounds.value_or(count), row.patience.value_or(count)});
    std::ranges::sort(chances[id], std::greater());
    double used = 0;
    for (const double chance : std::span(chances[id]).first(tries)) used += (1 - used) * chance;
    row.supply *= used;
  }
  return problem;
}

absl::StatusOr<solver::PackingSolution> Solve(const solver::PackingLp& lp, const StopToken& stop) {
  if (lp.profits.size() <= kMostExactColumns) return solver::SolvePackingLp(lp, stop);
  FirstOrder method(lp);
  for (int steps = kStepsPerCheck;; steps += kStepsPerCheck) {
    method.Run(kStepsPerCheck, stop);
    solver::PackingSolution solution = method.Certify();
    if (solution.value >= (1 - kGap) * solution.bound || steps >= kMostSteps || stop.fired()) {
      return solution;
    }
  }
}

}  // namespace matchprobe::packing
