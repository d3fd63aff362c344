#include "server/convert/to_proto.h"

#include <algorithm>
#include <cmath>

namespace matchprobe::server {

google::protobuf::Timestamp ToProto(absl::Time time) {
  const timespec parts = absl::ToTimespec(time);
  google::protobuf::Timestamp message;
  message.set_seconds(parts.tv_sec);
  message.set_nanos(static_cast<int32_t>(parts.tv_nsec));
  return message;
}

v1::Bounds ToProto(const Bounds& bounds) {
  v1::Bounds message;
  message.set_lp_bound(bounds.lp_bound);
  message.set_upper_bound(bounds.upper_bound);
  message.set_cut_short(bounds.cut_short);
  if (bounds.lp_gap) message.set_lp_gap(*bounds.lp_gap);
  if (bounds.standard_error) message.set_standard_error(*bounds.standard_error);
  return message;
}

v1::Optimality ToProto(const Optimality& optimality) {
  v1::Optimality message;
  message.set_proven(optimality.is_proven());
  message.set_objective(optimality.objective);
  message.set_round_bound(optimality.bound);
  if (!optimality.is_proven()) {
    message.set_gap((optimality.bound - optimality.objective) /
                    std::max(std::abs(optimality.bound), std::abs(optimality.objective)));
  }
  return message;
}

v1::Level ToProto(const LevelValue& level) {
  v1::Level message;
  message.set_name(level.name);
  message.set_value(level.value);
  message.set_proven(level.bound == level.value);
  if (level.bound) message.set_bound(*level.bound);
  return message;
}

v1::Attendance ToProto(const Attendance& attendance) {
  v1::Attendance message;
  for (const auto [first, last] : attendance.spans()) {
    v1::RoundSpan& span = *message.add_spans();
    span.set_first(first);
    if (last != RoundSpan::kEndless) span.set_last(last);
  }
  return message;
}

format::Participant ToProto(const Participant& participant) {
  format::Participant message;
  SetParticipant(message, participant);
  message.set_withdrawn(participant.withdrawn);
  return message;
}

format::SitOutChanges ToProto(std::span<const SitOutChange> changes) {
  format::SitOutChanges message;
  for (const auto& [participant, reason] : changes) {
    message.add_participants(static_cast<int>(participant));
    message.add_reasons(static_cast<v1::SitOutReason>(reason));
  }
  return message;
}

google::protobuf::RepeatedPtrField<format::Round> ToProto(const RoundLog& rounds) {
  google::protobuf::RepeatedPtrField<format::Round> messages;
  for (const Round& round : rounds) {
    format::Round& message = *messages.Add();
    SetOrigin(message, round);
    *message.mutable_sit_outs() = ToProto(round.sit_out_changes);
  }
  return messages;
}

}  // namespace matchprobe::server
