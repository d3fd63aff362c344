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
// In the order of core's.
inline constexpr std::array kOutcomes = {
    v1::OUTCOME_PENDING,   v1::OUTCOME_SUCCESS, v1::OUTCOME_FAILURE, v1::OUTCOME_NO_SHOW,
    v1::OUTCOME_CANCELLED, v1::OUTCOME_PARTIAL, v1::OUTCOME_LAPSED,  v1::OUTCOME_PASSED};
inline v1::Outcome ToProto(Outcome outcome) { return kOutcomes[Index(outcome)]; }
// For an enum of core/ that has the API's values in the same order, without the first, UNSPECIFIED.
// It is given the last of each, so that a value added to the API alone fails to compile.
template <auto kLast, auto kLastOfApi>
constexpr auto InSameOrder(decltype(kLast) value) {
  static_assert(static_cast<int>(kLast) + 1 == kLastOfApi);
  return static_cast<decltype(kLastOfApi)>(static_cast<int>(value) + 1);
}
inline v1::EmptyReason ToProto(EmptyReason reason) {
  return InSameOrder<EmptyReason::kNoPossiblePairs, v1::EmptyReason_MAX>(reason);
}
inline v1::ParticipantState ToProto(ParticipantStatus status) {
  return InSameOrder<ParticipantStatus::kMatched, v1::ParticipantState_MAX>(status);
}
v1::Optimality ToProto(const Optimality& optimality);
v1::Level ToProto(const LevelValue& level);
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
  for (const LevelValue& level : round.levels) *message.add_levels() = ToProto(level);
}

// What a plan or a simulation says of the pool that it starts from.
void SetStanding(auto& message, const v1::Progress& progress) {
  message.set_matched_weight(progress.matched_weight());
  if (progress.has_exchange()) {
    *message.mutable_probability_sources() = progress.exchange().probability_sources();
  }
}

}  // namespace matchprobe::server
