#include "core/exchange/dive.h"

#include <algorithm>
#include <cmath>

#include "status/macros.h"

namespace matchprobe::exchange {
namespace {

constexpr double kAmountTolerance = 1e-6;
// How often in all a route that costs a whole step is ruled out, to try another.
constexpr int kMostBacktracks = 20;

// The columns in use, most used first.
std::vector<int> ColumnsInUse(const Master& master) {
  const std::vector<double>& amounts = master.lp().amounts();
  std::vector<int> columns;
  for (int j = 0; j < std::ssize(amounts); ++j) {
    if (amounts[j] > kAmountTolerance) columns.push_back(j);
  }
  std::ranges::stable_sort(columns, std::greater(), [&](int j) { return amounts[j]; });
  return columns;
}

// Up to `count` columns that are used in part, and fit in with those that are used in full.
std::vector<int> Choose(const Master& master, int count, Selection& selection) {
  Selection with_whole = selection;
  std::vector<int> batch;
  for (const int j : ColumnsInUse(master)) {
    const Route& route = master.columns()[j].route;
    if (!with_whole.Add(route) || master.lp().amounts()[j] > 1 - kAmountTolerance) continue;
    selection.Add(route);
    batch.push_back(j);
    if (std::ssize(batch) == count) break;
  }
  return batch;
}

// Where nearly every step costs a little, there is nothing to go back for.
absl::StatusOr<Selection> DiveStraight(Master& master, Quotas quotas, const StopToken& stop) {
  constexpr int kColumnsForEachFixed = 50;
  Selection fixed(master.graph(), quotas);
  while (!stop.Poll()) {
    const auto in_part = std::ranges::count_if(master.lp().amounts(), [](double amount) {
      return amount > kAmountTolerance && amount < 1 - kAmountTolerance;
    });
    const std::vector<int> batch = Choose(master, 1 + in_part / kColumnsForEachFixed, fixed);
    if (batch.empty()) break;
    for (const int j : batch) master.lp().SetBounds(j, 1, 1);
    RETURN_IF_ERROR(master.Refresh(fixed.taken()));
  }
  RoundGreedily(master, fixed);
  return fixed;
}

// Fixes several routes at once for as long as that loses no step, and goes back where it does.
class Diver {
 public:
  Diver(Master& master, Quotas quotas, double step)
      : master_(master), step_(step), fixed_(master.graph(), quotas) {}

  absl::StatusOr<Selection> Run(const StopToken& stop) && {
    int batch_size = std::max<int>(1, static_cast<int>(ColumnsInUse(master_).size()) / 8);
    int backtracks_left = kMostBacktracks;
    while (!stop.Poll()) {
      const double target = Target();
      Selection more = fixed_;
      const std::vector<int> batch = Choose(master_, batch_size, more);
      if (batch.empty()) break;
      for (const int j : batch) master_.lp().SetBounds(j, 1, 1);
      RETURN_IF_ERROR(master_.Improve(more.taken(), target));
      const bool is_free = master_.lp().value() >= target;
      if (is_free || (batch.size() == 1 && backtracks_left-- <= 0)) {
        fixed_ = std::move(more);
        if (is_free) batch_size += batch_size / 2 + 1;
        continue;
      }
      for (const int j : batch) {
        master_.lp().SetBounds(j, 0, batch.size() == 1 ? 0 : solver::GrowingLp::kUnbounded);
      }
      RETURN_IF_ERROR(master_.Improve(fixed_.taken(), target));
      batch_size = std::max<int>(1, static_cast<int>(batch.size()) / 4);
    }
    RoundGreedily(master_, fixed_);
    return std::move(fixed_);
  }

 private:
  // The value that is still within reach.
  double Target() const {
    const double slack = kAmountTolerance * master_.programme().unit;
    const double value = master_.lp().value();
    return step_ * std::floor((value + slack) / step_) - slack;
  }

  Master& master_;
  const double step_;
  Selection fixed_;
};

}  // namespace

absl::StatusOr<Selection> Dive(Master& master, Quotas quotas, std::optional<double> step,
                               const StopToken& stop) {
  // Among many small steps, some are sure to be lost.
  constexpr double kMostSteps = 5000;
  if (!step || master.lp().value() > kMostSteps * *step) return DiveStraight(master, quotas, stop);
  return Diver(master, quotas, *step).Run(stop);
}

void RoundGreedily(const Master& master, Selection& selection) {
  for (const int j : ColumnsInUse(master)) selection.Add(master.columns()[j].route);
}

}  // namespace matchprobe::exchange
