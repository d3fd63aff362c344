#include "client/cli/round_view.h"

#include "client/cli/pool_kind.h"
#include "proto/names.h"

namespace matchprobe::cli {

absl::StatusOr<RoundView> LoadRound(const Session& session, const v1::Pool& pool, int number) {
  v1::GetRoundRequest get;
  get.set_name(ChildName(pool.id(), kRounds, std::to_string(number)));
  v1::ListProbesRequest list_probes;
  list_probes.set_parent(pool.name());
  list_probes.set_round(number);
  v1::ListSitOutsRequest list_sit_outs;
  list_sit_outs.set_parent(get.name());

  ASSIGN_OR_RETURN(const auto found, session.client().GetRound(get));
  ASSIGN_OR_RETURN(const auto probes, session.client().ListProbes(list_probes));
  ASSIGN_OR_RETURN(const auto sit_outs, session.client().ListSitOuts(list_sit_outs));
  return RoundView{found.round(), probes.probes(), sit_outs.sit_outs()};
}

absl::StatusOr<RoundView> LoadNamedRound(const Session& session, const v1::Pool& pool) {
  ASSIGN_OR_RETURN(const std::optional<int> number, session.arguments().Integer(kRoundNumber, 1));
  RETURN_IF_ERROR(CheckHasRounds(pool));
  const int latest = pool.progress().round_count();
  if (!number && latest == 0) return Error(reason::kRoundNotFound, "the pool has had no round yet");
  return LoadRound(session, pool, number.value_or(latest));
}

absl::Status CheckHasRounds(const v1::Pool& pool) {
  const PoolKind& kind = KindOf(pool.settings());
  return kind.has_rounds ? absl::OkStatus()
                         : Error(reason::kWrongPoolKind, kind.plural, " have no rounds");
}

}  // namespace matchprobe::cli
