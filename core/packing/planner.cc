#include "core/packing/planner.h"

#include <utility>

#include "core/packing/lineup.h"
#include "core/packing/strategy.h"
#include "core/random.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::packing {
namespace {

EmptyReason WhyEmpty(const Pool& pool, const Problem& problem) {
  if (problem.rounds == 0) return EmptyReason::kRoundLimit;
  if (pool.totals().pending_count() > 0) return EmptyReason::kAwaitingOutcomes;
  return problem.columns.empty() ? EmptyReason::kNoCandidates : EmptyReason::kScheduleSpent;
}

}  // namespace

absl::StatusOr<RoundPlan> PlanRound(const Pool& pool, const RoundRequest& request,
                                    const StopToken& stop) {
  RETURN_IF_ERROR(At("max_probes", CheckLimit(request.max_probes)));
  ASSIGN_OR_RETURN(const Strategy* strategy, FindStrategy(pool.settings().strategy));
  const Problem problem = RemainingProblem(pool);
  RoundPlan plan{.guarantee = pool.state().guarantee};
  if (problem.rounds != 0 && !problem.columns.empty()) {
    const Turn turn{pool, problem, ProbeLimit(pool.settings(), request.max_probes),
                    DeriveSeed(request.seed, pool.round_count()), stop};
    ASSIGN_OR_RETURN(plan, strategy->propose(turn));
  }
  if (plan.round.strategy.empty()) plan.round.strategy = strategy->name;
  plan.round.cut_short = stop.cut_anything_short();
  if (plan.items.empty()) plan.empty_reason = WhyEmpty(pool, problem);
  return plan;
}

void Revalidate(const Pool& pool, RoundPlan& plan) {
  Lineup lineup(pool);
  for (const ItemId item : std::exchange(plan.items, {})) {
    if (pool.state().rounds.CheckCanStart(pool.settings(), plan.items.size() + 1).ok() &&
        lineup.Add(item).ok()) {
      plan.items.push_back(item);
    }
  }
  plan.guarantee.reset();
  // A schedule that was drawn for another pool than this is dropped, and the next round draws anew.
  plan.schedule.reset();
}

}  // namespace matchprobe::packing
