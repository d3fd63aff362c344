#include "server/convert/to_proto.h"

#include "proto/names.h"

namespace matchprobe::server {
namespace {

using pairing::Pool;

v1::PairState ToProto(pairing::PairStatus status) {
  switch (status) {
    case pairing::PairStatus::kOpen:
      return v1::PAIR_STATE_OPEN;
    case pairing::PairStatus::kBlocked:
      return v1::PAIR_STATE_BLOCKED;
    case pairing::PairStatus::kPending:
      return v1::PAIR_STATE_PENDING;
    case pairing::PairStatus::kFailed:
      return v1::PAIR_STATE_FAILED;
    case pairing::PairStatus::kMatched:
      return v1::PAIR_STATE_MATCHED;
  }
  return v1::PAIR_STATE_UNSPECIFIED;
}

void SetResult(auto& message, const Pool& pool, ProbeId id, pairing::Result result) {
  message.set_outcome(server::ToProto(result.outcome));
  for (const size_t member : {0, 1}) {
    if (result.absent[member]) message.add_absent(pool[pool[pool[id].pair].members[member]].id);
  }
}

}  // namespace

v1::Settings ToProto(const Settings& settings) {
  v1::Settings message;
  message.set_strategy(settings.strategy);
  message.set_seed(settings.seed);
  if (settings.max_rounds) message.set_max_rounds(*settings.max_rounds);
  if (settings.max_probes_per_round) {
    message.set_max_probes_per_round(*settings.max_probes_per_round);
  }
  if (settings.default_patience) message.set_default_patience(*settings.default_patience);
  if (settings.alpha) message.set_alpha(*settings.alpha);
  message.set_continue_after_schedule(settings.continue_after_schedule);
  message.mutable_pairing();
  return message;
}

v1::Guarantee ToProto(const Guarantee& guarantee) {
  v1::Guarantee message;
  message.set_ratio(guarantee.ratio);
  message.set_since_round(guarantee.since_round);
  return message;
}

v1::Bounds ToProto(const Bounds& bounds) {
  v1::Bounds message;
  message.set_lp_bound(bounds.lp_bound);
  message.set_upper_bound(bounds.upper_bound);
  message.set_cut_short(bounds.cut_short);
  return message;
}

v1::Outcome ToProto(Outcome outcome) {
  switch (outcome) {
    case Outcome::kPending:
      return v1::OUTCOME_PENDING;
    case Outcome::kSuccess:
      return v1::OUTCOME_SUCCESS;
    case Outcome::kFailure:
      return v1::OUTCOME_FAILURE;
    case Outcome::kNoShow:
      return v1::OUTCOME_NO_SHOW;
    case Outcome::kCancelled:
      return v1::OUTCOME_CANCELLED;
  }
  return v1::OUTCOME_UNSPECIFIED;
}

v1::EmptyReason ToProto(EmptyReason reason) {
  switch (reason) {
    case EmptyReason::kNoCandidates:
      return v1::EMPTY_REASON_NO_CANDIDATES;
    case EmptyReason::kRoundLimit:
      return v1::EMPTY_REASON_ROUND_LIMIT;
    case EmptyReason::kScheduleSpent:
      return v1::EMPTY_REASON_SCHEDULE_SPENT;
    case EmptyReason::kAwaitingOutcomes:
      return v1::EMPTY_REASON_AWAITING_OUTCOMES;
    case EmptyReason::kPaused:
      return v1::EMPTY_REASON_PAUSED;
  }
  return v1::EMPTY_REASON_UNSPECIFIED;
}

v1::ParticipantState ToProto(ParticipantStatus status) {
  switch (status) {
    case ParticipantStatus::kWaiting:
      return v1::PARTICIPANT_STATE_WAITING;
    case ParticipantStatus::kOutOfPatience:
      return v1::PARTICIPANT_STATE_OUT_OF_PATIENCE;
    case ParticipantStatus::kPaused:
      return v1::PARTICIPANT_STATE_PAUSED;
    case ParticipantStatus::kPending:
      return v1::PARTICIPANT_STATE_PENDING;
    case ParticipantStatus::kWithdrawn:
      return v1::PARTICIPANT_STATE_WITHDRAWN;
    case ParticipantStatus::kMatched:
      return v1::PARTICIPANT_STATE_MATCHED;
  }
  return v1::PARTICIPANT_STATE_UNSPECIFIED;
}

v1::Progress ProgressOf(const Pool& pool) {
  v1::Progress message;
  message.set_participant_count(static_cast<int>(pool.state().participants.size()));
  message.set_pair_count(static_cast<int>(pool.state().pairs.size()));
  message.set_round_count(pool.round_count());
  message.set_probe_count(static_cast<int>(pool.state().probes.size()));
  message.set_pending_count(pool.pending_count());
  message.set_match_count(pool.match_count());
  message.set_matched_weight(pool.matched_weight());
  return message;
}

v1::Pair ToProto(const Pool& pool, pairing::PairId id) {
  v1::Pair message;
  message.set_a(pool[pool[id].members[0]].id);
  message.set_b(pool[pool[id].members[1]].id);
  message.set_probability(pool[id].probability);
  message.set_weight(pool[id].weight);
  message.set_state(ToProto(pool.StatusOf(id)));
  return message;
}

v1::OutcomeReport ToProto(const Pool& pool, const pairing::Verdict& verdict) {
  v1::OutcomeReport message;
  message.set_probe_id(ProbeLabel(verdict.probe));
  SetResult(message, pool, verdict.probe, verdict.result);
  return message;
}

v1::SitOut ToProto(const Pool& pool, ParticipantId id, SitOut reason) {
  v1::SitOut message;
  message.set_participant_id(pool[id].id);
  message.set_reason(static_cast<v1::SitOutReason>(reason));
  return message;
}

v1::Probe PlannedProbe(const Pool& pool, pairing::PairId id, int round) {
  v1::Probe message;
  message.set_round(round);
  for (const ParticipantId member : pool[id].members) {
    message.add_participants(pool[member].id);
  }
  message.set_probability(pool[id].probability);
  message.set_weight(pool[id].weight);
  return message;
}

v1::Participant ToProto(const std::string& pool_id, const Pool& pool, ParticipantId id) {
  const Participant& participant = pool[id];
  v1::Participant message;
  message.set_name(ChildName(pool_id, kParticipants, participant.id));
  message.set_id(participant.id);
  message.set_state(ToProto(pool.StatusOf(id)));
  if (participant.patience) message.set_patience(*participant.patience);
  message.set_patience_used(pool.PatienceUsed(id));
  if (const std::optional<int> left = pool.PatienceLeft(id)) message.set_patience_left(*left);
  if (const auto probe = pool.Engagement(id)) message.set_probe_id(ProbeLabel(*probe));
  message.set_paused(participant.paused);
  return message;
}

v1::Probe ToProto(const std::string& pool_id, const Pool& pool, ProbeId id) {
  const pairing::Probe& probe = pool[id];
  v1::Probe message = PlannedProbe(pool, probe.pair, probe.round);
  message.set_id(ProbeLabel(id));
  message.set_name(ChildName(pool_id, kProbes, message.id()));
  message.set_probability(probe.probability);
  message.set_weight(probe.weight);
  message.set_manual(probe.manual);
  SetResult(message, pool, id, probe.result);
  return message;
}

v1::Probe NewProbe(const std::string& pool_id, const Pool& pool, pairing::PairId id, int round,
                   size_t offset) {
  v1::Probe message = PlannedProbe(pool, id, round);
  message.set_id(ProbeLabel(static_cast<ProbeId>(pool.state().probes.size() + offset)));
  message.set_name(ChildName(pool_id, kProbes, message.id()));
  message.set_outcome(v1::OUTCOME_PENDING);
  return message;
}

v1::Round RoundToProto(const std::string& pool_id, const Pool& pool, int number) {
  const Round& round = pool.state().rounds[number - 1];
  v1::Round message;
  message.set_name(ChildName(pool_id, kRounds, std::to_string(number)));
  message.set_number(number);
  message.set_strategy(round.strategy);
  message.set_cut_short(round.cut_short);
  for (const ProbeId id : pool.ProbesOfRound(number)) {
    const pairing::Probe& probe = pool[id];
    message.set_probe_count(message.probe_count() + 1);
    if (probe.result.outcome == Outcome::kPending) {
      message.set_pending_count(message.pending_count() + 1);
    }
    message.set_expected_weight(message.expected_weight() + probe.expected_weight());
  }
  const SitOutCounts& counts = pool.SitOutCountsOfRound(number);
  static_assert(SitOutCounts().size() == v1::SitOutReason_ARRAYSIZE);
  for (int reason = v1::SIT_OUT_REASON_UNSPECIFIED + 1; reason <= v1::SitOutReason_MAX; ++reason) {
    if (counts[reason] == 0) continue;
    v1::SitOutCount& count = *message.add_sit_out_counts();
    count.set_reason(static_cast<v1::SitOutReason>(reason));
    count.set_count(counts[reason]);
  }
  return message;
}

}  // namespace matchprobe::server
