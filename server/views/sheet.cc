#include "server/views/sheet.h"

#include <numeric>

#include "server/views/resources.h"

namespace matchprobe::server {
namespace {

double WeightWon(const v1::Probe& probe) {
  if (probe.has_attempt()) return probe.attempt().won_weight();
  if (probe.has_date()) return probe.date().won_weight();
  if (!probe.has_exchange()) return probe.outcome() == v1::OUTCOME_SUCCESS ? probe.weight() : 0;
  if (probe.outcome() == v1::OUTCOME_PASSED) return 0;
  double sum = 0;
  for (const v1::Transplant& transplant : probe.exchange().transplants())
    sum += transplant.goes_ahead() ? transplant.weight() : 0;
  return sum;
}

}  // namespace

v1::RoundSheet MakeSheet(const StoredPool& stored, int round) {
  const AnyPool& pool = *stored.pool;
  v1::RoundSheet sheet;
  *sheet.mutable_pool() = Summarize(stored);
  for (const auto id : IdRange<ParticipantId>(0, sheet.pool().progress().participant_count())) {
    *sheet.add_participants() = NamedParticipant(stored, id);
  }
  if (round == 0) return sheet;
  *sheet.mutable_round() = NamedRound(stored, round);
  const Rounds& rounds = *pool.Find<Rounds>();
  for (const ProbeId id : rounds.ProbesOfRound(round)) *sheet.add_probes() = NamedProbe(stored, id);
  std::stable_sort(sheet.mutable_probes()->pointer_begin(), sheet.mutable_probes()->pointer_end(),
                   [](const v1::Probe* a, const v1::Probe* b) { return a->table() < b->table(); });
  for (int earlier = 1; earlier < round && sheet.pool().progress().pending_count() > 0; ++earlier) {
    for (const ProbeId id : rounds.ProbesOfRound(earlier)) {
      if (pool.OutcomeOf(id) == Outcome::kPending)
        *sheet.add_earlier_pending_probes() = NamedProbe(stored, id);
    }
  }
  const SitOuts sit_outs = rounds.log().SitOutsOf(round);
  for (const ParticipantId id : sit_outs.ids()) {
    if (sit_outs[id] != SitOut::kNone) *sheet.add_sit_outs() = NamedSitOut(pool, id, sit_outs[id]);
  }
  return sheet;
}

std::vector<double> WeightByRound(const AnyPool& pool) {
  const v1::Progress progress = pool.progress();
  std::vector<double> won(progress.round_count());
  if (won.empty()) return won;
  for (const auto id : IdRange<ProbeId>(0, progress.probe_count())) {
    const v1::Probe probe = pool.GetProbe(id);
    if (!IsCallOff(pool.OutcomeOf(id))) won[probe.round() - 1] += WeightWon(probe);
  }
  std::partial_sum(won.begin(), won.end(), won.begin());
  return won;
}

}  // namespace matchprobe::server
