#include "core/solver/ordered_packing.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <ranges>

#include "core/solver/integer_packing.h"
#include "status/macros.h"

namespace matchprobe::solver {

namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kIndifference = 1e-6;  // In units.
// How often a dive may rule a column out, to try another.
constexpr int kMostBacktracks = 50;
// The limits on step 3.
constexpr size_t kMostCandidates = 8000;
constexpr int kMostNodes = 500;

// Columns that fit together.
class Packing {
 public:
  explicit Packing(const PackingLp& matrix) : matrix_(&matrix), room_(matrix.capacities) {}

  const std::vector<int>& columns() const { return columns_; }
  const std::vector<double>& room() const { return room_; }

  bool Fits(int column) const {
    for (int i = matrix_->starts[column]; i < matrix_->starts[column + 1]; ++i) {
      if (matrix_->amounts[i] > room_[matrix_->rows[i]]) return false;
    }
    return true;
  }

  bool Add(int column) {
    if (!Fits(column)) return false;
    for (int i = matrix_->starts[column]; i < matrix_->starts[column + 1]; ++i)
      room_[matrix_->rows[i]] -= matrix_->amounts[i];
    columns_.push_back(column);
    return true;
  }

  std::vector<int> Fitting(std::vector<int> columns) const {
    std::erase_if(columns, [this](int column) { return !Fits(column); });
    return columns;
  }

 private:
  const PackingLp* matrix_;
  std::vector<double> room_;
  std::vector<int> columns_;
};

double Total(const std::vector<double>& values, std::span<const int> columns) {
  double sum = 0;
  for (const int column : columns) sum += values[column];
  return sum;
}

// What carries over from level to level.
struct Progress {
  std::vector<Goal> goals;
  std::vector<int> live;
  std::vector<int> best;
  std::vector<int> in_use;  // In the last linear programme.
};

class LevelSolver {
 public:
  LevelSolver(const OrderedLp& lp, const ColumnSource& source, Progress& progress,
              const StopToken& stop)
      : lp_(lp),
        values_(lp.levels[progress.goals.size()]),
        source_(source),
        progress_(progress),
        stop_(stop),
        worth_(Total(values_, progress.best)) {
    double largest = 0;
    for (const int column : progress.live) {
      largest = std::max(largest, std::abs(values_[column]));
      is_whole_ &= values_[column] == std::round(values_[column]);
    }
    // The solvers' tolerances are about 1e-7 of the unit, and scores have five decimals.
    constexpr double kUnitsInLargest = 300;
    progress.goals.push_back({.unit = largest == 0 || (is_whole_ && largest < kUnitsInLargest)
                                          ? 1
                                          : largest / kUnitsInLargest});
    slack_ = kIndifference * progress.goals.back().unit;
  }

  absl::StatusOr<Optimality> Run(Effort effort) && {
    if (progress_.best.empty()) OfferGreedily();
    OrderedRelaxation relaxation(lp_, progress_.goals, stop_);
    RETURN_IF_ERROR(Relax(relaxation));
    if (effort == Effort::kSolve && IsOpen()) {
      ASSIGN_OR_RETURN(const std::vector<int> dive, Dive(relaxation));
      Fetch(worth_ - relaxed_ - slack_);
      // Each try frees twice as much of the dive as the one before.
      for (size_t freed = 16; freed < dive.size() && IsOpen() &&
                              Candidates(Packing(lp_.matrix)).size() > kMostCandidates / 4;
           freed *= 2) {
        RETURN_IF_ERROR(BranchAndCut(std::span(dive).first(dive.size() - freed)));
      }
      if (IsOpen()) RETURN_IF_ERROR(BranchAndCut({}));
    } else if (effort == Effort::kSolve) {
      Fetch(worth_ - relaxed_ - slack_);
    }
    progress_.goals.back().least = is_whole_ ? worth_ : worth_ - slack_;
    std::erase_if(progress_.live, [this](int column) {
      return prices_.SurplusOf(lp_, column) < worth_ - relaxed_ - (10 * slack_);
    });
    return Optimality{worth_, !is_complete_ ? kInfinity : HasGap() ? bound_ : worth_};
  }

 private:
  // By how much a solution must beat the best to be of interest.
  double LeastStep() const { return is_whole_ ? std::max(slack_, 1 - (100 * slack_)) : slack_; }
  bool HasGap() const { return bound_ >= worth_ + LeastStep(); }
  bool IsOpen() const { return HasGap() && !stop_.Poll(); }
  double Rounded(double bound) const {
    return is_whole_ && slack_ < 1e-3 ? std::floor(bound + (100 * slack_)) : bound;
  }

  // Returns whether the source had any columns.
  bool Fetch(double bar) {
    if (!source_ || std::isinf(bar)) return false;
    const int known = lp_.column_count();
    is_complete_ &= source_(prices_, bar, progress_.live);
    for (int column = known; column < lp_.column_count(); ++column) {
      progress_.live.push_back(column);
      is_whole_ &= values_[column] == std::round(values_[column]);
    }
    return lp_.column_count() > known;
  }

  absl::Status Relax(OrderedRelaxation& relaxation) {
    for (const std::vector<int>* columns : {&progress_.best, &progress_.in_use}) {
      for (const int column : *columns) relaxation.Include(column);
    }
    do {
      ASSIGN_OR_RETURN(relaxed_, relaxation.Solve(progress_.live));
      prices_ = relaxation.prices();
    } while (!stop_.fired() && Fetch(0));
    // The bound must be that of these very prices, and of all that the source has.
    if (stop_.fired()) relaxed_ = kInfinity;
    relaxed_ = std::max(relaxed_, prices_.rent);
    bound_ = Rounded(relaxed_);
    progress_.in_use.clear();
    for (const auto& [column, amount] : relaxation.InUse()) progress_.in_use.push_back(column);
    Offer(progress_.in_use);
    return absl::OkStatus();
  }

  // Takes those of the columns that fit, in order, if that keeps the earlier levels and is better.
  void Offer(std::span<const int> columns) {
    Packing packing(lp_.matrix);
    for (const int column : columns) packing.Add(column);
    for (size_t level = 0; level + 1 < progress_.goals.size(); ++level) {
      if (Total(lp_.levels[level], packing.columns()) < progress_.goals[level].least) return;
    }
    if (const double worth = Total(values_, packing.columns()); worth > worth_) {
      worth_ = worth;
      progress_.best = packing.columns();
    }
  }

  // Something to show if time runs out.
  void OfferGreedily() {
    std::vector<int> columns = progress_.live;
    std::erase_if(columns, [this](int column) { return values_[column] <= 0; });
    std::ranges::stable_sort(columns, std::greater(),
                             [this](int column) { return values_[column]; });
    Offer(columns);
  }

  // Up to `count` columns that are used in part, and fit in with those that are used in full.
  static std::vector<int> Choose(const OrderedRelaxation& relaxation, int count, Packing& fixed) {
    Packing with_whole = fixed;
    std::vector<int> batch;
    for (const auto& [column, amount] : relaxation.InUse()) {
      if (std::ssize(batch) == count || !with_whole.Add(column) || amount > 1 - kIndifference)
        continue;
      fixed.Add(column);
      batch.push_back(column);
    }
    return batch;
  }

  // Several columns are fixed at once for as long as that costs nothing. Returns the columns that
  // it ends with, in the order in which they were settled.
  absl::StatusOr<std::vector<int>> Dive(OrderedRelaxation& relaxation) {
    Packing fixed(lp_.matrix);
    std::vector<int> free = Candidates(fixed);
    int batch_size = 1 + static_cast<int>(relaxation.InUse().size() / 16);
    for (int backtracks_left = kMostBacktracks; !stop_.Poll();) {
      const double target = Rounded(relaxation.value()) - (100 * slack_);
      Packing more = fixed;
      const std::vector<int> batch = Choose(relaxation, batch_size, more);
      if (batch.empty()) break;
      for (const int column : batch) relaxation.SetBounds(column, 1, 1);
      std::vector<int> still_free = more.Fitting(free);
      RETURN_IF_ERROR(relaxation.Solve(still_free, target).status());
      const bool is_free = relaxation.value() >= target;
      const bool is_bearable = !is_whole_ && relaxation.keeps_earlier_levels();
      if (is_free || (batch.size() == 1 && (is_bearable || backtracks_left-- <= 0))) {
        fixed = std::move(more);
        free = std::move(still_free);
        if (is_free) batch_size += (batch_size / 2) + 1;
        continue;
      }
      for (const int column : batch)
        relaxation.SetBounds(column, 0, batch.size() == 1 ? 0 : GrowingLp::kUnbounded);
      RETURN_IF_ERROR(relaxation.Solve(free, target).status());
      batch_size = std::max(1, static_cast<int>(batch.size()) / 4);
    }
    for (const auto& [column, amount] : relaxation.InUse()) fixed.Add(column);
    Offer(fixed.columns());
    return fixed.columns();
  }

  // Those that fit in with `fixed`, and that a better solution could have.
  std::vector<int> Candidates(const Packing& fixed) const {
    std::vector<int> columns = fixed.Fitting(progress_.live);
    std::erase_if(columns, [this](int column) {
      return prices_.SurplusOf(lp_, column) < worth_ + LeastStep() - relaxed_ - (10 * slack_);
    });
    return columns;
  }

  absl::Status BranchAndCut(std::span<const int> kept) {
    Packing fixed(lp_.matrix);
    for (const int column : kept) fixed.Add(column);
    std::vector<int> columns = Candidates(fixed);
    double with_others = -kInfinity;
    if (columns.size() > kMostCandidates) {
      std::ranges::stable_sort(columns, std::greater(),
                               [this](int column) { return prices_.SurplusOf(lp_, column); });
      with_others = relaxed_ + prices_.SurplusOf(lp_, columns[kMostCandidates]);
      columns.resize(kMostCandidates);
    }
    const std::vector<Goal>& goals = progress_.goals;
    PackingLp rest{.capacities = fixed.room()};
    for (size_t level = 0; level + 1 < goals.size(); ++level) {
      rest.AddRow(KeepingCapacity(
          {goals[level].unit, goals[level].least - Total(lp_.levels[level], kept)}));
    }
    for (const int column : columns) {
      rest.AddColumn(values_[column], {});
      for (const PackingLp::Entry entry : EntriesOf(lp_, column, goals)) rest.Extend(entry);
    }
    IntegerSolution solution{.is_complete = true};
    if (!columns.empty()) {
      ASSIGN_OR_RETURN(
          solution, SolveInIntegers(rest,
                                    {goals.back().unit, worth_ + LeastStep() - Total(values_, kept),
                                     LeastStep(), kMostNodes},
                                    stop_));
    }
    for (const int i : solution.columns.value_or(std::vector<int>())) fixed.Add(columns[i]);
    Offer(fixed.columns());
    if (kept.empty())
      bound_ = std::min(
          bound_,
          Rounded(std::max({worth_, with_others,
                            solution.is_complete ? worth_ : solution.bound.value_or(bound_)})));
    return absl::OkStatus();
  }

  const OrderedLp& lp_;
  const std::vector<double>& values_;
  const ColumnSource& source_;
  Progress& progress_;
  const StopToken& stop_;
  bool is_whole_ = true;
  bool is_complete_ = true;
  double slack_ = 0;
  OrderedPrices prices_;
  double relaxed_ = kInfinity;
  double bound_ = kInfinity;
  double worth_;
};

}  // namespace

absl::StatusOr<OrderedSolution> SolveInOrder(const OrderedLp& lp, const ColumnSource& source,
                                             const StopToken& stop, Effort effort) {
  Progress progress{.live = std::vector<int>(lp.column_count())};
  std::ranges::copy(std::views::iota(0, lp.column_count()), progress.live.begin());
  OrderedSolution solution;
  for (size_t level = 0; level < (effort == Effort::kSolve ? lp.levels.size() : 1); ++level) {
    ASSIGN_OR_RETURN(solution.levels.emplace_back(),
                     LevelSolver(lp, source, progress, stop).Run(effort));
  }
  // A later level may have raised one that was left with a gap.
  for (size_t level = 0; level < solution.levels.size(); ++level) {
    Optimality& reached = solution.levels[level];
    const double total = Total(lp.levels[level], progress.best);
    reached = {total, reached.is_proven() ? total : std::max(total, reached.bound)};
  }
  solution.columns = std::move(progress.best);
  std::ranges::sort(solution.columns);
  return solution;
}

}  // namespace matchprobe::solver
