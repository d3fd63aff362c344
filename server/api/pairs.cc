#include "absl/container/btree_set.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {

using pairing::PairId;

absl::StatusOr<v1::AddPairsResponse> AddPairs(const Call& call,
                                              const v1::AddPairsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::AddPairsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& /*reply*/) {
        const int64_t pairs = std::ssize(transaction.pool().state().pairs) + request.pairs_size();
        RETURN_IF_ERROR(CheckPoolSize(call, /*participants=*/0, pairs));
        v1::Event event;
        *event.mutable_pairs_added()->mutable_pairs() = request.pairs();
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

        const pairing::Pool& pool = transaction.pool();
        absl::btree_set<ProbeId> pending;
        for (const v1::PairKey& key : request.pairs()) {
          ASSIGN_OR_RETURN(const PairId pair, pool.FindPair(FromProto(key)));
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
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Page page, ParsePage(request.page_size(), request.page_token()));
  return Read<v1::ListPairsResponse>(
      call, pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        const pairing::Pool& pool = stored.pool;
        ASSIGN_OR_RETURN(const MemberFilter filter,
                         FindMemberFilter(pool, request.participant_id()));
        reply.set_next_page_token(page.Fill(
            *reply.mutable_pairs(), pool.state().pairs.ids(),
            [&](PairId id) { return filter.Passes(pool[id]); },
            [&](PairId id) { return ToProto(pool, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
