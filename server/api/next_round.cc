#include "server/api/next_round.h"

#include "server/convert/to_proto.h"
#include "server/views/resources.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<NextRound> InTime(const Call& call, absl::StatusOr<NextRound> next) {
  RETURN_IF_ERROR(next.status());
  RETURN_IF_ERROR(call.check_alive());
  if (next->round.cut_short && next->is_empty())
    return Error(reason::kOutOfTime, "the deadline left no time to plan a round; allow more");
  return next;
}

// Gives the probes the ids that they are about to get.
void Number(const StoredPool& stored, NextRound& next, int round) {
  int issued = stored.pool->progress().probe_count();
  for (v1::Probe& probe : next.probes) {
    NameProbe(stored, ProbeId{issued++}, probe);
    probe.set_round(round);
    probe.set_manual(next.round.strategy.empty());
    if (probe.outcome() == v1::OUTCOME_UNSPECIFIED) probe.set_outcome(v1::OUTCOME_PENDING);
  }
}

}  // namespace

absl::StatusOr<NextRound> PlanInTime(const Call& call, RoundPlanner& planner,
                                     std::optional<int> max_probes) {
  return InTime(call, planner.PlanRound(max_probes));
}

absl::StatusOr<NextRound> PlanNextBestInTime(const Call& call, RoundPlanner& planner) {
  return InTime(call, planner.PlanNextBest());
}

absl::Status CheckAlternatives(const AnyPool& pool, int count) {
  constexpr int kMost = 20;
  if (count < 0 || count > kMost)
    return Error(reason::kInvalidValue, "give at most ", kMost, ", not ", count);
  return count == 0 || pool.Find<Programme>() != nullptr
             ? absl::OkStatus()
             : pool.WrongKind("has no next-best rounds");
}

format::Record AsNewRound(const StoredPool& stored, NextRound next) {
  const RoundLog& rounds = stored.pool->Find<Rounds>()->log();
  const int number = rounds.count() + next.empty_rounds + 1;
  Number(stored, next, number);
  format::Record record = std::move(next.memory);
  *record.mutable_sit_outs() = ToProto(rounds.ChangesTo(next.sit_outs));
  v1::RoundStarted& round = *record.mutable_event()->mutable_round_started();
  round.set_number(number);
  SetOrigin(round, next.round);
  SetGuarantee(round, next.guarantee);
  for (v1::Probe& probe : next.probes) *round.add_probes() = std::move(probe);
  return record;
}

format::Record InLatestRound(const StoredPool& stored, NextRound next) {
  Number(stored, next, stored.pool->progress().round_count());
  format::Record record;
  *record.mutable_event()->mutable_probe_added() = std::move(next.probes.front());
  return record;
}

absl::Status Overtaken() {
  return Error(reason::kPoolBusy, "the pool kept changing while the round was planned; try again");
}

}  // namespace matchprobe::server
