// From the values that all kinds of pool share to messages.
#pragma once

#include <optional>
#include <span>

#include "absl/time/time.h"
#include "core/outcome.h"
#include "core/rounds.h"
#include "matchprobe/format/v1/format.pb.h"
#include "matchprobe/v1/participant.pb.h"

namespace matchprobe::server {

namespace format = ::matchprobe::format::v1;

google::protobuf::Timestamp ToProto(absl::Time time);
v1::Bounds ToProto(const Bounds& bounds);
v1::Outcome ToProto(Outcome outcome);
v1::EmptyReason ToProto(EmptyReason reason);
v1::ParticipantState ToProto(ParticipantStatus status);
v1::Optimality ToProto(const Optimality& optimality);
v1::Attendance ToProto(const Attendance& attendance);
// Sets the fields that the API's message and the stored one have in common.
void SetParticipant(auto& message, const Participant& participant) {
  message.set_id(participant.id);
  if (participant.patience) message.set_patience(*participant.patience);
  message.set_paused(participant.paused);
  message.set_display_name(participant.display_name);
  if (!participant.attendance.is_full())
    *message.mutable_attendance() = ToProto(participant.attendance);
}
format::Participant ToProto(const Participant& participant);
format::SitOutChanges ToProto(std::span<const SitOutChange> changes);
google::protobuf::RepeatedPtrField<format::Round> ToProto(const RoundLog& rounds);

// Fills the `guarantee` field of any message that has one.
void SetGuarantee(auto& message, const std::optional<Guarantee>& guarantee) {
  if (!guarantee) return;
  message.mutable_guarantee()->set_ratio(guarantee->ratio);
  message.mutable_guarantee()->set_since_round(guarantee->since_round);
}

// Fills the fields that say how a round was chosen, in any message that has them.
void SetOrigin(auto& message, const Round& round) {
  message.set_strategy(round.strategy);
  message.set_cut_short(round.cut_short);
  message.mutable_unserved()->Assign(round.unserved.begin(), round.unserved.end());
  if (round.optimality) *message.mutable_optimality() = ToProto(*round.optimality);
}

// What a plan or a simulation says of the pool that it starts from.
void SetStanding(auto& message, const v1::Progress& progress) {
  message.set_matched_weight(progress.matched_weight());
  if (progress.has_exchange()) {
    *message.mutable_probability_sources() = progress.exchange().probability_sources();
  }
}

}  // namespace matchprobe::server
