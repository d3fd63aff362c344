#include "server/pools/totals.h"

#include "server/kinds/kind.h"
#include "server/pools/keys.h"

namespace matchprobe::server {

absl::StatusOr<TotalsByKind> AddUpPools(Store& store) {
  TotalsByKind all;
  for (const Kind* kind : Kinds()) all[kind->name] = {};
  RETURN_IF_ERROR(store.ForEachSummary(AllKeys(), [&](const Summary& summary) {
    v1::Pool pool;
    if (!summary.bytes.ok() || !pool.ParseFromString(*summary.bytes)) return absl::OkStatus();
    const Kind* const kind = KindOf(pool.settings());
    if (kind == nullptr) return absl::OkStatus();
    const v1::Progress& progress = pool.progress();
    PoolTotals& totals = all[kind->name];
    totals.matches += progress.match_count();
    totals.answers += progress.has_dating() ? progress.dating().answer_count()
                                            : progress.probe_count() - progress.pending_count();
    totals.pending += progress.pending_count();
    totals.lapsed += progress.dating().app().lapsed_view_count();
    return absl::OkStatus();
  }));
  return all;
}

}  // namespace matchprobe::server
