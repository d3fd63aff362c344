#include <limits>

#include "core/pairing/sit_outs.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/api/planning.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

absl::Status CheckNonePending(const pairing::Pool& pool, const v1::StartRoundRequest& request) {
  if (pool.pending_count() == 0 || request.around_pending()) return absl::OkStatus();
  return Error(reason::kProbesPending, pool.pending_count(),
               pool.pending_count() == 1 ? " probe is" : " probes are",
               " pending; report the outcomes first, or ask to plan around them");
}

absl::Status Overtaken() {
  return Error(reason::kPoolBusy, "the pool kept changing while the round was planned; try again");
}

// Starts a round that was planned on `copy` in the pool as it is by now.
absl::Status Issue(Transaction& transaction, const StoredPool& copy, pairing::RoundPlan plan,
                   const v1::StartRoundRequest& request, v1::StartRoundResponse& reply) {
  const StoredPool& stored = transaction.stored();
  const pairing::Pool& pool = stored.pool;
  if (stored.uid != copy.uid || pool.round_count() != copy.pool.round_count()) return Overtaken();
  if (stored.revision != copy.revision) {
    RETURN_IF_ERROR(CheckNonePending(pool, request));
    Revalidate(pool, plan);
    if (plan.pairs.empty()) return Overtaken();
  }

  if (plan.pairs.empty()) {
    reply.set_empty_reason(ToProto(plan.empty_reason));
  } else {
    plan.round.sit_out_changes = pool.ChangesTo(
        ExplainSitOuts(pool, plan, IfSet(request.has_max_probes(), request.max_probes())));
    RETURN_IF_ERROR(transaction.Apply(Encode(stored, plan)));
    *reply.mutable_round() = RoundToProto(stored.id, pool, pool.round_count());
    reply.set_next_page_token(Page{.size = std::numeric_limits<int>::max()}.Fill(
        *reply.mutable_probes(), pool.ProbesOfRound(pool.round_count()),
        [](ProbeId) { return true; },
        [&](ProbeId id) { return ToProto(stored.id, pool, id); }));
  }
  reply.set_revision(stored.revision);
  SetGuarantee(reply, pool.state().guarantee);
  return absl::OkStatus();
}

// Plans on a copy, with the pool unlocked.
absl::StatusOr<v1::StartRoundResponse> PlanAndIssue(const Call& call, const WriteRequest& write,
                                                    const v1::StartRoundRequest& request) {
  v1::StartRoundResponse reply;
  ASSIGN_OR_RETURN(const std::optional<StoredPool> prepared, call.pools.Prepare(write, reply));
  if (!prepared) return reply;
  const StoredPool& copy = *prepared;
  RETURN_IF_ERROR(CheckNonePending(copy.pool, request));

  const StopToken stop = call.MakeStopToken();
  ASSIGN_OR_RETURN(const pairing::RoundPlan plan,
                   PlanInTime(call, pairing::Position(copy.pool, stop),
                              IfSet(request.has_max_probes(), request.max_probes())));
  RETURN_IF_ERROR(call.pools.Write(write, reply, [&](Transaction& transaction) {
    return Issue(transaction, copy, plan, request, reply);
  }));
  return reply;
}

}  // namespace

absl::StatusOr<v1::StartRoundResponse> StartRound(const Call& call,
                                                  const v1::StartRoundRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  const WriteRequest write = DescribeWrite(pool_id, request);
  constexpr int kAttempts = 4;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    absl::StatusOr<v1::StartRoundResponse> reply = PlanAndIssue(call, write, request);
    if (ReasonOf(reply.status()) != reason::kPoolBusy.name) return reply;
  }
  return Overtaken();
}

absl::StatusOr<v1::GetRoundResponse> GetRound(const Call& call,
                                              const v1::GetRoundRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kRounds)));
  return Read<v1::GetRoundResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const int number, FindRound(stored.pool, name.id));
        *reply.mutable_round() = RoundToProto(stored.id, stored.pool, number);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListRoundsResponse> ListRounds(const Call& call,
                                                  const v1::ListRoundsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Page page, ParsePage(request.page_size(), request.page_token()));
  return Read<v1::ListRoundsResponse>(call, pool_id, [&](const StoredPool& stored, auto& reply) {
    reply.set_next_page_token(page.Fill(
        *reply.mutable_rounds(), IdRange<int>(1, stored.pool.round_count() + 1),
        [](int) { return true; },
        [&](int number) { return RoundToProto(pool_id, stored.pool, number); }));
    return absl::OkStatus();
  });
}

absl::StatusOr<v1::ListSitOutsResponse> ListSitOuts(const Call& call,
                                                    const v1::ListSitOutsRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("parent", ParseChildName(request.parent(), kRounds)));
  ASSIGN_OR_RETURN(const Page page, ParsePage(request.page_size(), request.page_token()));
  return Read<v1::ListSitOutsResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const int number, FindRound(stored.pool, name.id));
        const SitOuts sit_outs = stored.pool.SitOutsOfRound(number);
        reply.set_next_page_token(page.Fill(
            *reply.mutable_sit_outs(), sit_outs.ids(),
            [&](ParticipantId id) { return sit_outs[id] != SitOut::kNone; },
            [&](ParticipantId id) { return ToProto(stored.pool, id, sit_outs[id]); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
