#include "core/packing/lookahead.h"

#include <algorithm>

#include "core/packing/first_order.h"
#include "core/packing/greedy.h"
#include "core/packing/relaxation.h"
#include "status/macros.h"

namespace matchprobe::packing {
namespace {

// These were tuned on tests/bench/packing_families.py. Quality changes little near them.
constexpr int kSteps = 200;
constexpr int kHorizon = 8;            // More rounds than this make prices count no more.
constexpr double kBaseRate = 0.1;      // Lets columns that the LP passes over fill a round.
constexpr double kBasePrice = 0.2;     // As a share of reward: rows with no price can run out too.
constexpr double kFavouredRate = 0.3;  // A column with a higher y may keep its place,
constexpr double kCheapTurns = 0.1;    // if its turns cost less than this share of its reward.

struct Appraisal {
  double priority = 0;
  bool keeps_place = false;
};

Appraisal Appraise(const Problem& problem, const solver::PackingLp& lp, const FirstOrder& solution,
                   ColumnId id) {
  const Column& column = problem.columns[id];
  const size_t j = Index(id);
  double stake = 0;   // The price of all that it reserves.
  double cost = 0;    // Of what it is expected to use.
  double hazard = 0;  // Its highest chance of using a row that it might spare.
  for (const auto& [row, chance] : column.uses) {
    stake += solution.prices()[Index(row)];
    cost += solution.prices()[Index(row)] * chance;
    if (chance < 1) hazard = std::max(hazard, chance);
  }
  double turns = 0;  // The price of its place in a round, which it is sure to use.
  for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k) {
    if (lp.rows[k] >= std::ssize(problem.rows)) turns += solution.prices()[lp.rows[k]];
  }

  const double rate = kBaseRate + solution.y()[j];
  const int rounds = std::min(kHorizon, problem.rounds.value_or(kHorizon));
  if (rounds == 1) return {rate * column.reward};
  const double gain = column.reward - (1 - 1.0 / rounds) * cost;
  const double base = kBasePrice * column.reward;
  const double risk = (cost + turns + base) / (stake + turns + (hazard > 0 ? base / hazard : base));
  return {.priority = rate * gain / risk,
          .keeps_place = solution.y()[j] > kFavouredRate && turns < kCheapTurns * column.reward};
}

double ExpectedWeight(const Pool& pool, const RoundPlan& plan) {
  double weight = 0;
  for (const ItemId item : plan.items) weight += pool.FootprintOf(item).expected_weight;
  return weight;
}

}  // namespace

absl::StatusOr<RoundPlan> Lookahead(const Turn& turn) {
  const Problem& problem = turn.problem;
  const solver::PackingLp lp = Relax(Tighten(problem));
  FirstOrder solution(lp);
  solution.Run(kSteps, turn.stop);
  if (turn.stop.fired()) return Greedy(turn);

  IdVector<ColumnId, double> priorities;
  IdVector<ColumnId, bool> keeps_place;
  for (const ColumnId id : problem.columns.ids()) {
    const Appraisal appraisal = Appraise(problem, lp, solution, id);
    priorities.Add(appraisal.priority);
    keeps_place.Add(appraisal.keeps_place);
  }
  Selection round(problem, turn.max_probes);
  for (const ColumnId id : Rank(priorities)) {
    if (!round.Take(id) && keeps_place[id]) round.Hold(id);
  }
  RoundPlan plan{.items = round.items()};
  if (plan.items.empty() && turn.pool.totals().pending_count() == 0) return Greedy(turn);
  if (problem.rounds != 1) return plan;

  // The last round is worth just what it is expected to win, so two can be compared exactly.
  ASSIGN_OR_RETURN(RoundPlan greedy, Greedy(turn));
  return ExpectedWeight(turn.pool, greedy) > ExpectedWeight(turn.pool, plan) ? greedy : plan;
}

}  // namespace matchprobe::packing
