#include "absl/container/btree_set.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/kinds/pairing/pool.h"

namespace matchprobe::server {

using pairing::PairId;

absl::StatusOr<v1::AddPairsResponse> AddPairs(const Call& call,
                                              const v1::AddPairsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::AddPairsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& /*reply*/) {
        v1::Event event;
        *event.mutable_pairs_added()->mutable_pairs() = request.pairs();
        RETURN_IF_ERROR(
            CheckRoomFor(call, transaction.pool(), event, {.pairs = request.pairs_size()}));
        return transaction.Apply(std::move(event));
      });
}

absl::StatusOr<v1::UpdatePairsResponse> UpdatePairs(const Call& call,
                                                    const v1::UpdatePairsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  v1::Event event;
  *event.mutable_pairs_updated()->mutable_pairs() = request.pairs();
  return WriteEvent<v1::UpdatePairsResponse>(call, request, event);
}

absl::StatusOr<v1::BlockPairsResponse> BlockPairs(const Call& call,
                                                  const v1::BlockPairsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::BlockPairsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        v1::Event event;
        *event.mutable_pairs_blocked()->mutable_pairs() = request.pairs();
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));

        ASSIGN_OR_RETURN(const auto* wrapped, As<PairingPool>(transaction.pool()));
        const pairing::Pool& pool = wrapped->core();
        absl::btree_set<ProbeId> pending;
        for (const v1::PairKey& key : request.pairs()) {
          ASSIGN_OR_RETURN(const PairId pair, pool.FindPair({key.a(), key.b()}));
          const std::optional<ProbeId> probe = pool.Engagement(pool[pair].members[0]);
          if (probe && pool.StatusOf(pair) == pairing::PairStatus::kPending) pending.insert(*probe);
        }
        for (const ProbeId probe : pending) reply.add_pending_probe_ids(ProbeLabel(probe));
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::UnblockPairsResponse> UnblockPairs(const Call& call,
                                                      const v1::UnblockPairsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  v1::Event event;
  *event.mutable_pairs_unblocked()->mutable_pairs() = request.pairs();
  return WriteEvent<v1::UnblockPairsResponse>(call, request, event);
}

absl::StatusOr<v1::ListPairsResponse> ListPairs(const Call& call,
                                                const v1::ListPairsRequest& request) {
  return ReadPage<v1::ListPairsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* pool, As<PairingPool>(*stored.pool));
        ASSIGN_OR_RETURN(const std::optional<ParticipantId> member,
                         FindMember(*pool, "participant_id", request.participant_id()));
        const auto is_wanted = [&](PairId id) {
          return !member || std::ranges::count(pool->core()[id].members, *member) > 0;
        };
        reply.set_next_page_token(page.Fill(*reply.mutable_pairs(),
                                            pool->core().state().pairs.ids(), is_wanted,
                                            [&](PairId id) { return pool->GetPair(id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
