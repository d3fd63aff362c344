// A pairing pool in the stored format.

#include "server/kinds/pairing/pool.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {

void PairingPool::Encode(format::Snapshot& snapshot) const {
  const pairing::State& state = pool_.state();
  format::PairingState& message = *snapshot.mutable_pairing();
  for (const Participant& participant : state.participants) {
    *message.add_participants() = ToProto(participant);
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
  *message.mutable_rounds() = ToProto(state.rounds);
  EncodeSchedule(state, message);
  for (const auto& [a, b] : state.earlier_meetings) {
    v1::PairKey& meeting = *message.add_earlier_meetings();
    meeting.set_a(a);
    meeting.set_b(b);
  }
}

Kind::Made PairingPool::Decode(const format::Snapshot& snapshot) {
  const format::PairingState& message = snapshot.pairing();
  pairing::State state{.settings = FromProto(snapshot.settings()),
                       .rounds = FromProto(message.rounds()),
                       .guarantee = GuaranteeIn(snapshot)};
  for (const format::Participant& entry : message.participants()) {
    state.participants.Add(FromProto(entry));
  }
  const format::PairingState::Pairs& pairs = message.pairs();
  for (int i = 0; i < pairs.a_size(); ++i) {
    state.pairs.Edit().Add({.members = {ParticipantId{pairs.a(i)}, ParticipantId{pairs.b(i)}},
                            .probability = pairs.probability(i),
                            .weight = pairs.weight(i),
                            .blocked = pairs.blocked(i)});
  }
  for (const format::PairingState::Probe& entry : message.probes()) {
    ASSIGN_OR_RETURN(const Outcome outcome, FromProto(entry.outcome()));
    state.probes.Add({.pair = pairing::PairId{entry.pair()},
                      .round = entry.round(),
                      .probability = entry.probability(),
                      .weight = entry.weight(),
                      .manual = entry.manual(),
                      .result = {outcome, {entry.a_absent(), entry.b_absent()}}});
  }
  DecodeSchedule(message, state);
  for (const v1::PairKey& meeting : message.earlier_meetings()) {
    state.earlier_meetings.emplace(meeting.a(), meeting.b());
  }
  return std::make_unique<PairingPool>(pairing::Pool(std::move(state)), snapshot.settings());
}

}  // namespace matchprobe::server
