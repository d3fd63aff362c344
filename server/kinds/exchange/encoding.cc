// An exchange pool in the stored format.

#include "server/kinds/exchange/messages.h"
#include "server/kinds/exchange/pool.h"
#include "server/kinds/exchange/probes.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {
namespace {

using Stored = format::ExchangeState;

Stored::Probe EncodeProbe(const exchange::Probe& probe) {
  Stored::Probe message;
  message.set_is_chain(probe.is_chain());
  message.set_keeps_bridge_donors(probe.keeps_bridge_donors());
  *message.mutable_alternatives() = ToProto(probe.alternatives);
  if (probe.choice) message.set_choice(static_cast<int>(*probe.choice));
  message.set_closed(probe.is_closed);
  message.set_round(probe.round);
  message.set_manual(probe.manual);
  for (const exchange::Transplant& transplant : probe.transplants) {
    Stored::Transplant& entry = *message.add_transplants();
    entry.set_arc(static_cast<int>(transplant.arc));
    entry.set_probability(transplant.probability);
    entry.set_weight(transplant.weight);
    entry.set_needs_crossmatch(transplant.needs_crossmatch);
  }
  if (probe.call_off) {
    message.set_call_off(ToProto(probe.call_off->outcome));
    for (const ParticipantId id : probe.call_off->absent) message.add_absent(static_cast<int>(id));
  }
  return message;
}

exchange::Probe DecodeProbe(const Stored::Probe& message) {
  using enum exchange::Shape;
  exchange::Probe probe{.shape = message.keeps_bridge_donors() ? kChainToBridge
                                 : message.is_chain()          ? kChainToWaitingList
                                                               : kCycle,
                        .round = message.round(),
                        .manual = message.manual(),
                        .alternatives = FromProto(message.alternatives()),
                        .choice = IfSet<size_t>(message.has_choice(), message.choice()),
                        .is_closed = message.closed()};
  if (probe.is_group())
    probe.shape = message.keeps_bridge_donors() ? kGroupToBridge : kGroupToWaitingList;
  for (const Stored::Transplant& entry : message.transplants()) {
    probe.transplants.push_back({exchange::ArcId{entry.arc()}, entry.probability(), entry.weight(),
                                 entry.needs_crossmatch()});
  }
  if (const absl::StatusOr<Outcome> outcome = FromProto(message.call_off()); outcome.ok()) {
    probe.call_off = {*outcome, {}};
    for (const int id : message.absent()) probe.call_off->absent.push_back(ParticipantId{id});
  }
  return probe;
}

}  // namespace

void ExchangePool::Encode(format::Snapshot& snapshot) const {
  const exchange::State& state = pool_.state();
  Stored& message = *snapshot.mutable_exchange();
  for (const exchange::Recipient& recipient : state.recipients) {
    Stored::Recipient& entry = *message.add_recipients();
    *entry.mutable_participant() = ToProto(recipient);
    if (recipient.cpra) entry.set_cpra(*recipient.cpra);
    entry.set_bonus(recipient.bonus);
    entry.set_required(recipient.required);
    SetBloodAndStay(entry, recipient);
  }
  for (const exchange::Donor& donor : state.donors) {
    Stored::Donor& entry = *message.add_donors();
    entry.set_id(donor.id);
    if (donor.recipient) entry.set_recipient(static_cast<int>(*donor.recipient));
    entry.set_availability(static_cast<v1::Availability>(donor.availability));
    if (donor.age) entry.set_age(*donor.age);
    SetBloodAndStay(entry, donor);
  }
  for (const exchange::Arc& arc : state.arcs) {
    Stored::Arc& entry = *message.add_arcs();
    entry.set_donor(static_cast<int>(arc.donor));
    entry.set_recipient(static_cast<int>(arc.recipient));
    entry.set_score(arc.score);
    if (arc.probability) entry.set_probability(*arc.probability);
    entry.set_blocked(arc.blocked);
    entry.set_result(ToProto(arc.result));
  }
  for (const exchange::Probe& probe : state.probes) *message.add_probes() = EncodeProbe(probe);
  *message.mutable_rounds() = ToProto(state.rounds);
  EncodeSchedule(state.memory, message);
}

Kind::Made ExchangePool::Decode(const format::Snapshot& snapshot) {
  const Stored& message = snapshot.exchange();
  exchange::State state{.settings = FromProto(snapshot.settings()),
                        .rounds = FromProto(message.rounds()),
                        .memory = {.guarantee = GuaranteeIn(snapshot)}};
  ASSIGN_OR_RETURN(state.rules, ToRules(snapshot.settings()));
  for (const Stored::Recipient& entry : message.recipients()) {
    state.recipients.Add({FromProto(entry.participant()), IfSet(entry.has_cpra(), entry.cpra()),
                          entry.bonus(), entry.required(), BloodIn(entry), StayIn(entry)});
  }
  for (const Stored::Donor& entry : message.donors()) {
    state.donors.Add({entry.id(), IfSet(entry.has_recipient(), ParticipantId{entry.recipient()}),
                      static_cast<exchange::Availability>(entry.availability()),
                      IfSet(entry.has_age(), entry.age()), BloodIn(entry), StayIn(entry)});
  }
  for (const Stored::Arc& entry : message.arcs()) {
    ASSIGN_OR_RETURN(const Outcome result, FromProto(entry.result()));
    state.arcs.Add({exchange::DonorId{entry.donor()}, ParticipantId{entry.recipient()},
                    entry.score(), IfSet(entry.has_probability(), entry.probability()),
                    entry.blocked(), result});
  }
  for (const Stored::Probe& entry : message.probes()) state.probes.Add(DecodeProbe(entry));
  DecodeSchedule(message, state.memory);
  return std::make_unique<ExchangePool>(exchange::Pool(std::move(state)), snapshot.settings());
}

}  // namespace matchprobe::server
