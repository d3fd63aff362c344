#include "server/pools/encoding.h"

#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

using pairing::PairId;
using ParticipantId;

format::SitOutChanges EncodeSitOuts(const Round& round) {
  format::SitOutChanges message;
  for (const auto& [participant, reason] : round.sit_out_changes) {
    message.add_participants(static_cast<int>(participant));
    message.add_reasons(static_cast<v1::SitOutReason>(reason));
  }
  return message;
}

std::vector<SitOutChange> DecodeSitOuts(const format::SitOutChanges& message) {
  std::vector<SitOutChange> changes(message.participants_size());
  for (int i = 0; i < message.participants_size(); ++i) {
    changes[i] = {ParticipantId{message.participants(i)},
                  static_cast<SitOut>(message.reasons(i))};
  }
  return changes;
}

format::Schedule EncodeSchedule(const pairing::Schedule& schedule) {
  format::Schedule message;
  for (const std::vector<PairId>& step : schedule.steps) {
    message.add_step_sizes(static_cast<int>(step.size()));
    for (const PairId pair : step) message.add_pairs(static_cast<int>(pair));
  }
  message.set_has_sequel(schedule.has_sequel);
  return message;
}

pairing::Schedule DecodeSchedule(const format::Schedule& message) {
  pairing::Schedule schedule{.has_sequel = message.has_sequel()};
  int next = 0;
  for (const int size : message.step_sizes()) {
    for (PairId& pair : schedule.steps.emplace_back(size)) pair = PairId{message.pairs(next++)};
  }
  return schedule;
}

format::Cursor EncodeCursor(pairing::ScheduleCursor cursor) {
  format::Cursor message;
  message.set_next_step(cursor.next_step);
  message.set_disturbed(cursor.disturbed);
  return message;
}

pairing::ScheduleCursor DecodeCursor(const format::Cursor& message) {
  return {message.next_step(), message.disturbed()};
}

format::PairingState EncodePairing(const pairing::State& state) {
  format::PairingState message;
  for (const Participant& participant : state.participants) {
    format::PairingState::Participant& entry = *message.add_participants();
    entry.set_id(participant.id);
    if (participant.patience) entry.set_patience(*participant.patience);
    entry.set_paused(participant.paused);
    entry.set_withdrawn(participant.withdrawn);
  }
  format::PairingState::Pairs& pairs = *message.mutable_pairs();
  for (const pairing::Pair& pair : state.pairs) {
    pairs.add_a(static_cast<int>(pair.members[0]));
    pairs.add_b(static_cast<int>(pair.members[1]));
    pairs.add_probability(pair.probability);
    pairs.add_weight(pair.weight);
    pairs.add_blocked(pair.blocked);
  }
  for (const pairing::Probe& probe : state.probes) {
    format::PairingState::Probe& entry = *message.add_probes();
    entry.set_pair(static_cast<int>(probe.pair));
    entry.set_round(probe.round);
    entry.set_probability(probe.probability);
    entry.set_weight(probe.weight);
    entry.set_manual(probe.manual);
    entry.set_outcome(ToProto(probe.result.outcome));
    entry.set_a_absent(probe.result.absent[0]);
    entry.set_b_absent(probe.result.absent[1]);
  }
  for (const Round& round : state.rounds) {
    format::PairingState::Round& entry = *message.add_rounds();
    entry.set_strategy(round.strategy);
    entry.set_cut_short(round.cut_short);
    *entry.mutable_sit_outs() = EncodeSitOuts(round);
  }
  if (state.schedule) *message.mutable_schedule() = EncodeSchedule(*state.schedule);
  *message.mutable_cursor() = EncodeCursor(state.cursor);
  return message;
}

absl::StatusOr<pairing::State> DecodePairing(const format::PairingState& message) {
  pairing::State state;
  for (const format::PairingState::Participant& entry : message.participants()) {
    state.participants.Add({.id = entry.id(),
                            .patience = IfSet(entry.has_patience(), entry.patience()),
                            .paused = entry.paused(),
                            .withdrawn = entry.withdrawn()});
  }
  const format::PairingState::Pairs& pairs = message.pairs();
  for (int i = 0; i < pairs.a_size(); ++i) {
    state.pairs.Add({.members = {ParticipantId{pairs.a(i)}, ParticipantId{pairs.b(i)}},
                     .probability = pairs.probability(i),
                     .weight = pairs.weight(i),
                     .blocked = pairs.blocked(i)});
  }
  for (const format::PairingState::Probe& entry : message.probes()) {
    ASSIGN_OR_RETURN(const Outcome outcome, FromProto(entry.outcome()));
    state.probes.Add({.pair = PairId{entry.pair()},
                      .round = entry.round(),
                      .probability = entry.probability(),
                      .weight = entry.weight(),
                      .manual = entry.manual(),
                      .result = {outcome, {entry.a_absent(), entry.b_absent()}}});
  }
  for (const format::PairingState::Round& entry : message.rounds()) {
    state.rounds.push_back({entry.strategy(), entry.cut_short(), DecodeSitOuts(entry.sit_outs())});
  }
  if (message.has_schedule()) state.schedule = DecodeSchedule(message.schedule());
  state.cursor = DecodeCursor(message.cursor());
  return state;
}

}  // namespace

format::Snapshot Encode(const StoredPool& stored) {
  format::Snapshot snapshot;
  snapshot.set_uid(stored.uid);
  snapshot.set_revision(stored.revision);
  *snapshot.mutable_create_time() = stored.create_time;
  *snapshot.mutable_update_time() = stored.update_time;
  *snapshot.mutable_settings() = ToProto(stored.pool.settings());
  SetGuarantee(snapshot, stored.pool.state().guarantee);
  *snapshot.mutable_pairing() = EncodePairing(stored.pool.state());
  return snapshot;
}

absl::StatusOr<StoredPool> Decode(const std::string& pool_id, const format::Snapshot& snapshot) {
  ASSIGN_OR_RETURN(pairing::State state, DecodePairing(snapshot.pairing()));
  state.settings = FromProto(snapshot.settings());
  if (snapshot.has_guarantee()) state.guarantee = FromProto(snapshot.guarantee());
  return StoredPool{.id = pool_id,
                    .uid = snapshot.uid(),
                    .revision = snapshot.revision(),
                    .create_time = snapshot.create_time(),
                    .update_time = snapshot.update_time(),
                    .pool = pairing::Pool(std::move(state))};
}

format::Record Encode(const StoredPool& stored, const pairing::RoundPlan& plan) {
  format::Record record;
  v1::RoundStarted& round = *record.mutable_event()->mutable_round_started();
  round.set_number(stored.pool.round_count() + 1);
  round.set_strategy(plan.round.strategy);
  round.set_cut_short(plan.round.cut_short);
  SetGuarantee(round, plan.guarantee);
  for (size_t i = 0; i < plan.pairs.size(); ++i) {
    v1::Probe& probe = *round.add_probes() =
        NewProbe(stored.id, stored.pool, plan.pairs[i], round.number(), i);
    probe.set_manual(round.strategy().empty());
  }
  *record.mutable_sit_outs() = EncodeSitOuts(plan.round);
  if (plan.schedule) *record.mutable_schedule() = EncodeSchedule(*plan.schedule);
  if (plan.cursor) *record.mutable_cursor() = EncodeCursor(*plan.cursor);
  return record;
}

absl::StatusOr<pairing::RoundPlan> Decode(const pairing::Pool& pool, const format::Record& record) {
  const v1::RoundStarted& round = record.event().round_started();
  pairing::RoundPlan plan{
      .round = {round.strategy(), round.cut_short(), DecodeSitOuts(record.sit_outs())}};
  for (const v1::Probe& probe : round.probes()) {
    ASSIGN_OR_RETURN(plan.pairs.emplace_back(),
                     pool.FindPair({probe.participants(0), probe.participants(1)}));
  }
  if (round.has_guarantee()) plan.guarantee = FromProto(round.guarantee());
  if (record.has_schedule()) plan.schedule = DecodeSchedule(record.schedule());
  if (record.has_cursor()) plan.cursor = DecodeCursor(record.cursor());
  return plan;
}

}  // namespace matchprobe::server
