#include "proto/parts.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/next_round.h"
#include "server/api/settings.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

void AddPlanned(std::vector<v1::Probe> probes, int round, List<v1::Probe>& list) {
  for (v1::Probe& probe : probes) {
    probe.set_round(round);
    probe.clear_outcome();
    *list.Add() = std::move(probe);
  }
}

v1::Plan DescribePlan(const AnyPool& pool, NextRound next) {
  v1::Plan plan;
  SetOrigin(plan, next.round);
  SetGuarantee(plan, next.guarantee);
  if (next.probes.empty()) {
    plan.set_empty_reason(ToProto(next.empty_reason));
    return plan;
  }

  int round = pool.rounds().count() + next.empty_rounds + 1;
  AddPlanned(std::move(next.probes), round, *plan.mutable_probes());
  for (const v1::Probe& probe : plan.probes()) {
    plan.set_expected_weight(plan.expected_weight() + ExpectedWeight(probe));
  }
  for (const ParticipantId id : next.sit_outs.ids()) {
    if (next.sit_outs[id] == SitOut::kNone) continue;
    *plan.add_sit_outs() = NamedSitOut(pool, id, next.sit_outs[id]);
  }
  if (next.later_rounds) {
    *plan.mutable_schedule() = plan.probes();
    for (std::vector<v1::Probe>& later : *next.later_rounds) {
      AddPlanned(std::move(later), ++round, *plan.mutable_schedule());
    }
  }
  return plan;
}

absl::StatusOr<v1::Plan> PreviewNext(const Call& call, const v1::PreviewPlanRequest& request,
                                     const AnyPool& pool, Planner& planner) {
  if (request.has_max_probes()) RETURN_IF_ERROR(At("max_probes", pool.CheckHasRounds()));
  if (pool.kind().is_online) return planner.PreviewVisits();
  ASSIGN_OR_RETURN(
      NextRound next,
      PlanInTime(call, planner, IfSet(request.has_max_probes(), request.max_probes())));
  return DescribePlan(pool, std::move(next));
}

}  // namespace

absl::Status PreviewPlan(const Call& call, const v1::PreviewPlanRequest& request,
                         const Send<v1::PreviewPlanResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Solves::Slot slot, call.AwaitSlot(Purpose::kStudy));
  ASSIGN_OR_RETURN(const StoredPool copy, call.pools.Copy(pool_id));
  const StopToken stop = call.MakeStopToken();
  RETURN_IF_ERROR(Suppose(request.what_if(), *copy.pool, stop));

  const std::unique_ptr<Planner> planner = copy.pool->MakePlanner(stop);
  v1::PreviewPlanResponse reply;
  v1::Plan& plan = *reply.mutable_plan();
  ASSIGN_OR_RETURN(plan, PreviewNext(call, request, *copy.pool, *planner));
  ASSIGN_OR_RETURN(const Bounds bounds, planner->ProveBounds());
  RETURN_IF_ERROR(call.check_alive());

  SetStanding(plan, copy.pool->progress());
  plan.set_revision(copy.revision);
  *plan.mutable_bounds() = ToProto(bounds);
  return ForEachPart(reply, send);
}

}  // namespace matchprobe::server
