#include "core/pairing/sit_outs.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

using ProbeId;

absl::StatusOr<bool> NeedsNewRound(const pairing::Pool& pool, v1::Placement placement) {
  switch (placement) {
    case v1::PLACEMENT_UNSPECIFIED:
      return pool.pending_count() == 0;
    case v1::PLACEMENT_LATEST_ROUND:
      return false;
    case v1::PLACEMENT_NEW_ROUND:
      return true;
    default:
      return At("placement", Error(reason::kInvalidValue, "the placement is unknown"));
  }
}

format::Record AsNewRound(const StoredPool& stored, pairing::PairId pair) {
  pairing::RoundPlan plan{.pairs = {pair}};
  plan.round.sit_out_changes =
      stored.pool.ChangesTo(ExplainSitOuts(stored.pool, plan, std::nullopt));
  return Encode(stored, plan);
}

format::Record InLatestRound(const StoredPool& stored, pairing::PairId pair) {
  format::Record record;
  v1::Probe& probe = *record.mutable_event()->mutable_probe_added() =
      NewProbe(stored.id, stored.pool, pair, stored.pool.round_count(), /*offset=*/0);
  probe.set_manual(true);
  return record;
}

}  // namespace

absl::StatusOr<v1::CreateProbeResponse> CreateProbe(const Call& call,
                                                    const v1::CreateProbeRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  if (request.participants_size() != 2) {
    return At("participants", Error(reason::kInvalidValue,
                                    "a probe of a pairing pool has two "
                                    "participants, not ",
                                    request.participants_size()));
  }
  return Write<v1::CreateProbeResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        const StoredPool& stored = transaction.stored();
        ASSIGN_OR_RETURN(const pairing::PairId pair,
                         stored.pool.FindPair({request.participants(0), request.participants(1)}));
        ASSIGN_OR_RETURN(const bool is_new_round, NeedsNewRound(stored.pool, request.placement()));
        const auto id = static_cast<ProbeId>(stored.pool.state().probes.size());
        RETURN_IF_ERROR(transaction.Apply(is_new_round ? AsNewRound(stored, pair)
                                                       : InLatestRound(stored, pair)));
        *reply.mutable_probe() = ToProto(pool_id, stored.pool, id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::GetProbeResponse> GetProbe(const Call& call,
                                              const v1::GetProbeRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kProbes)));
  return Read<v1::GetProbeResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const ProbeId id, stored.pool.FindProbe(name.id));
        *reply.mutable_probe() = ToProto(stored.id, stored.pool, id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListProbesResponse> ListProbes(const Call& call,
                                                  const v1::ListProbesRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Page page, ParsePage(request.page_size(), request.page_token()));
  return Read<v1::ListProbesResponse>(
      call, pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        const pairing::Pool& pool = stored.pool;
        IdRange<ProbeId> probes = pool.state().probes.ids();
        if (request.round() != 0) {
          RETURN_IF_ERROR(At("round", FindRound(pool, std::to_string(request.round())).status()));
          probes = pool.ProbesOfRound(request.round());
        }
        ASSIGN_OR_RETURN(const MemberFilter filter,
                         FindMemberFilter(pool, request.participant_id()));
        const auto is_wanted = [&](ProbeId id) {
          return filter.Passes(pool[pool[id].pair]) &&
                 (request.outcome() == v1::OUTCOME_UNSPECIFIED ||
                  request.outcome() == ToProto(pool[id].result.outcome));
        };
        reply.set_next_page_token(
            page.Fill(*reply.mutable_probes(), probes, is_wanted,
                      [&](ProbeId id) { return ToProto(pool_id, pool, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
