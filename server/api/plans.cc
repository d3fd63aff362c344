#include "core/pairing/bounds.h"
#include "core/pairing/sit_outs.h"
#include "proto/parts.h"
#include "server/api/handlers.h"
#include "server/api/planning.h"
#include "server/api/settings.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

v1::Plan Describe(const pairing::Pool& pool, const pairing::RoundPlan& next,
                  std::optional<int> max_probes) {
  v1::Plan plan;
  plan.set_strategy(next.round.strategy);
  plan.set_matched_weight(pool.matched_weight());
  plan.set_cut_short(next.round.cut_short);
  SetGuarantee(plan, next.guarantee);
  if (next.pairs.empty()) {
    plan.set_empty_reason(ToProto(next.empty_reason));
    return plan;
  }

  int round = pool.round_count() + 1;
  for (const pairing::PairId pair : next.pairs) {
    *plan.add_probes() = PlannedProbe(pool, pair, round);
    plan.set_expected_weight(plan.expected_weight() + pool[pair].expected_weight());
  }
  const SitOuts sit_outs = ExplainSitOuts(pool, next, max_probes);
  for (const ParticipantId id : sit_outs.ids()) {
    if (sit_outs[id] != SitOut::kNone)
      *plan.add_sit_outs() = ToProto(pool, id, sit_outs[id]);
  }
  if (next.cursor && plan.strategy() == pool.settings().strategy) {
    *plan.mutable_schedule() = plan.probes();
    for (const std::vector<pairing::PairId>& later : LaterRounds(pool, next)) {
      ++round;
      for (const pairing::PairId pair : later)
        *plan.add_schedule() = PlannedProbe(pool, pair, round);
    }
  }
  return plan;
}

}  // namespace

absl::Status PreviewPlan(const Call& call, const v1::PreviewPlanRequest& request,
                         const Send<v1::PreviewPlanResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(StoredPool copy, call.pools.Copy(pool_id));
  RETURN_IF_ERROR(Suppose(request.what_if(), copy.pool));

  const StopToken stop = call.MakeStopToken();
  const pairing::Position position(copy.pool, stop);
  const std::optional<int> max_probes = IfSet(request.has_max_probes(), request.max_probes());
  ASSIGN_OR_RETURN(const pairing::RoundPlan next, PlanInTime(call, position, max_probes));
  ASSIGN_OR_RETURN(const Bounds bounds, ProveBounds(position));
  RETURN_IF_ERROR(call.check_alive());

  v1::PreviewPlanResponse reply;
  v1::Plan& plan = *reply.mutable_plan() = Describe(copy.pool, next, max_probes);
  plan.set_revision(copy.revision);
  *plan.mutable_bounds() = ToProto(bounds);
  for (const v1::PreviewPlanResponse& part : SplitIntoParts(reply)) RETURN_IF_ERROR(send(part));
  return absl::OkStatus();
}

}  // namespace matchprobe::server
