#include "server/api/handlers.h"
#include "server/api/paging.h"

namespace matchprobe::server {

absl::StatusOr<v1::AddPairsResponse> AddPairs(const Call& call,
                                              const v1::AddPairsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::AddPairsResponse>(call, request, [&](Transaction& transaction, auto& /*reply*/) {
    v1::Event event;
    *event.mutable_pairs_added()->mutable_pairs() = request.pairs();
    RETURN_IF_ERROR(CheckRoomFor(call, transaction.pool(), event, {.pairs = request.pairs_size()}));
    return transaction.Apply(std::move(event));
  });
}

absl::StatusOr<v1::UpdatePairsResponse> UpdatePairs(const Call& call,
                                                    const v1::UpdatePairsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::UpdatePairsResponse>(
      call, request, [&](Transaction& transaction, auto& /*reply*/) {
        v1::Event event;
        *event.mutable_pairs_updated()->mutable_pairs() = request.pairs();
        // A dating pool lists any of them that it had not listed yet.
        if (transaction.pool().settings().has_dating())
          RETURN_IF_ERROR(
              CheckRoomFor(call, transaction.pool(), event, {.pairs = request.pairs_size()}));
        return transaction.Apply(std::move(event));
      });
}

absl::StatusOr<v1::BlockPairsResponse> BlockPairs(const Call& call,
                                                  const v1::BlockPairsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "pairs", request.pairs_size()));
  return Write<v1::BlockPairsResponse>(
      call, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        v1::Event event;
        *event.mutable_pairs_blocked()->mutable_pairs() = request.pairs();
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        ASSIGN_OR_RETURN(const auto* pairs, transaction.pool().Need<Pairs>());
        *reply.mutable_pending_probe_ids() = pairs->PendingProbesOf(request.pairs());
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
  return ServeList(call, request, &Pairs::ListPairs);
}

}  // namespace matchprobe::server
