// Whole exports, into a pool and out of it.
#include "formats/exchange/kep_writer.h"
#include "proto/pair_columns.h"
#include "proto/parts.h"
#include "server/api/documents.h"
#include "server/api/handlers.h"
#include "server/api/settings.h"
#include "server/kinds/exchange/typing.h"
#include "server/kinds/kind.h"
#include "server/views/difference.h"
#include "status/macros.h"

namespace matchprobe::server {

namespace {

// In the form that the pool gives its own. An error names an entry of the request.
absl::StatusOr<v1::Contents> CheckTarget(const Call& call, const AnyPool& pool,
                                         v1::Contents contents) {
  RETURN_IF_ERROR(pool.Need<Participants>().status());
  RETURN_IF_ERROR(CheckIsFor(pool.kind(), "contents", contents));
  RETURN_IF_ERROR(CheckPoolSize(call, SizeOf(pool.progress()), SizeOf(contents)));
  if (pool.Find<Views>() != nullptr && !contents.dating().pairs().empty())
    return At(
        "contents",
        pool.WrongKind("forgets the odds of pairs that have ended, and so syncs only its users"));
  v1::Settings settings = pool.settings();
  if (contents.has_exchange()) {
    RETURN_IF_ERROR(NormalizeTyping(*contents.mutable_exchange()));
    // The export may leave the cPRAs that the pool has unsaid.
    settings.mutable_exchange()->set_success_probability(1);
  }
  RETURN_IF_ERROR(pool.kind().create(settings, contents).status());
  if (contents.has_pairing()) SpellOutPairs(*contents.mutable_pairing());
  return contents;
}

}  // namespace

absl::StatusOr<v1::SyncPoolResponse> SyncPool(const Call& call,
                                              const v1::SyncPoolRequest& request) {
  ASSIGN_OR_RETURN(const Solves::Slot slot, call.AwaitSlot(Purpose::kStudy));
  return Write<v1::SyncPoolResponse>(
      call, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        const AnyPool& pool = transaction.pool();
        ASSIGN_OR_RETURN(const v1::Contents target, CheckTarget(call, pool, request.contents()));
        format::Record record;
        *record.mutable_event()->mutable_pool_synced() =
            FindDifferences(transaction.stored(), target, reply);
        const std::unique_ptr<AnyPool> copy = pool.Clone();
        RETURN_IF_ERROR(Try(*copy, record).status());
        RETURN_IF_ERROR(CheckPoolSize(call, SizeOf(pool.progress()), SizeOf(copy->progress())));
        AddConsequences(pool, *copy, record.event(), reply);
        if (request.dry_run()) return absl::OkStatus();
        if (reply.removes_much() && !request.allow_removals()) {
          return Error(reason::kRemovesMuch,
                       "this would remove more than a third of the pool's people, arcs, pairs or "
                       "lists of antibodies, "
                       "as an export that is cut short would; check it by a dry run, and allow the "
                       "removals if they are meant");
        }
        return transaction.Apply(std::move(record));
      });
}

absl::Status ExportPool(const Call& call, const v1::ExportPoolRequest& request,
                        const Send<v1::ExportPoolResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Solves::Slot slot, call.AwaitSlot(Purpose::kStudy));
  v1::ExportPoolResponse reply;
  RETURN_IF_ERROR(call.pools.Read(pool_id, [&](const StoredPool& stored) {
    ASSIGN_OR_RETURN(const auto* programme, stored.pool->Need<Programme>());
    reply.set_revision(stored.revision);
    *reply.mutable_contents()->mutable_exchange() = programme->Export();
    return absl::OkStatus();
  }));
  *reply.mutable_json() = InPieces(formats::WriteKepJson(reply.contents().exchange()));
  return ForEachPart(reply, send);
}

}  // namespace matchprobe::server
