#include "core/packing/paper.h"

#include <algorithm>
#include <utility>

#include "core/packing/lookahead.h"
#include "core/packing/relaxation.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe::packing {
namespace {

double Ratio(const Problem& problem, double alpha) {
  const int k = problem.k;
  if (!problem.is_monotone) return alpha <= k ? 2 * k : alpha / (1 - k / (2 * alpha));
  double sum = 0;  // Of (1 - 1 / alpha)^i for i from 0 to k.
  for (int i = 0; i <= k; ++i) sum = 1 + sum * (1 - 1 / alpha);
  return (k + 1) * (alpha / sum);
}

// A plan with a new schedule, and no items yet.
absl::StatusOr<RoundPlan> Draw(const Turn& turn) {
  const Problem& problem = turn.problem;
  const double alpha = turn.pool.settings().alpha.value_or(problem.is_monotone ? 1 : problem.k);
  ASSIGN_OR_RETURN(const solver::PackingSolution lp, Solve(Relax(problem), turn.stop));
  Rng rng(turn.seed);
  Schedule schedule;
  for (const ColumnId id : problem.columns.ids()) {
    if (rng.Chance(lp.y[Index(id)] / alpha)) schedule.push_back(problem.columns[id].item);
  }
  Shuffle(schedule, rng);

  RoundPlan plan{.schedule = std::move(schedule)};
  // The proof is over all draws, so the rounds must suffice for the longest, at one item each.
  const auto longest = std::ranges::count_if(lp.y, [](double y) { return y > 0; });
  if (turn.pool.totals().pending_count() == 0 && !turn.stop.fired() && lp.value > 0 &&
      (!problem.rounds || longest <= *problem.rounds)) {
    constexpr double kRoundingError = 1 + 1e-7;
    const double gap = lp.bound > lp.value * kRoundingError ? lp.bound / lp.value : 1;
    plan.guarantee = Guarantee{Ratio(problem, alpha) * gap, turn.pool.round_count() + 1};
  }
  return plan;
}

// None if the schedule is spent.
std::optional<std::vector<ItemId>> Follow(const Schedule& schedule, const Turn& turn) {
  IdVector<ItemId, std::optional<ColumnId>> columns(turn.pool.state().items.size());
  for (const ColumnId id : turn.problem.columns.ids()) columns[turn.problem.columns[id].item] = id;
  Selection round(turn.problem, turn.max_probes);
  bool is_spent = true;
  for (const ItemId item : schedule) {
    if (!columns[item]) continue;
    is_spent = false;
    // One that must wait keeps its place, so that no later item takes what it might need.
    if (!round.Take(*columns[item])) round.Hold(*columns[item]);
  }
  return is_spent ? std::nullopt : std::optional(round.items());
}

}  // namespace

absl::StatusOr<RoundPlan> Paper(const Turn& turn) {
  const State& state = turn.pool.state();
  RoundPlan plan{.guarantee = state.guarantee};
  if (!state.schedule) {
    ASSIGN_OR_RETURN(plan, Draw(turn));
  }
  if (auto items = Follow(plan.schedule ? *plan.schedule : *state.schedule, turn)) {
    plan.items = *std::move(items);
  } else if (state.settings.continue_after_schedule) {
    // More probes after the last of a schedule can only add to what it has won.
    ASSIGN_OR_RETURN(RoundPlan sequel, Lookahead(turn));
    plan.items = std::move(sequel.items);
    plan.round.strategy = Strategies().front().name;
  }
  return plan;
}

}  // namespace matchprobe::packing
