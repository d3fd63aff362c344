#include "server/convert/from_proto.h"

#include "server/convert/to_proto.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

Round DecodeRound(const auto& message, const format::SitOutChanges& sit_outs) {
  Round round{message.strategy(), message.cut_short(), FromProto(sit_outs)};
  round.unserved.assign(message.unserved().begin(), message.unserved().end());
  for (const v1::Level& level : message.levels())
    round.levels.push_back({level.name(), level.value(), IfSet(level.has_bound(), level.bound())});
  if (message.has_optimality()) {
    round.optimality = {message.optimality().objective(), message.optimality().round_bound()};
  }
  return round;
}

std::vector<RoundSpan> SpansOf(const v1::Attendance& attendance) {
  std::vector<RoundSpan> spans;
  for (const v1::RoundSpan& span : attendance.spans()) {
    spans.push_back({span.first(), span.has_last() ? span.last() : RoundSpan::kEndless});
  }
  return spans;
}

}  // namespace

Settings FromProto(const v1::Settings& settings) {
  return {.strategy = settings.strategy(),
          .seed = settings.seed(),
          .max_rounds = IfSet(settings.has_max_rounds(), settings.max_rounds()),
          .max_probes_per_round =
              IfSet(settings.has_max_probes_per_round(), settings.max_probes_per_round()),
          .default_patience = IfSet(settings.has_default_patience(), settings.default_patience()),
          .alpha = IfSet(settings.has_alpha(), settings.alpha()),
          .continue_after_schedule = settings.continue_after_schedule(),
          .lp_gap = IfSet(settings.pairing().has_lp_gap(), settings.pairing().lp_gap()),
          .max_sit_outs =
              IfSet(settings.pairing().has_max_sit_outs(), settings.pairing().max_sit_outs())};
}

absl::StatusOr<Outcome> FromProto(v1::Outcome outcome) {
  const auto known =
      static_cast<Outcome>(std::ranges::find(kOutcomes, outcome) - kOutcomes.begin());
  // Those after it follow from other facts, and cannot be stated.
  if (known <= Outcome::kCancelled) return known;
  return At(
      "outcome",
      Error(reason::kInvalidValue,
            "the outcome is missing or unknown; give success, failure, no-show or cancelled"));
}

ParticipantEntry FromProto(const v1::ParticipantEntry& entry) {
  return {entry.id(), IfSet(entry.has_patience(), entry.patience()),
          IfSet<std::string_view>(entry.has_display_name(), entry.display_name()),
          IfSet(entry.has_attendance(), SpansOf(entry.attendance())), entry.keep_patience()};
}

std::vector<std::string_view> FromProto(
    const google::protobuf::RepeatedPtrField<std::string>& ids) {
  return {ids.begin(), ids.end()};
}

Participant FromProto(const format::Participant& participant) {
  return {participant.id(),
          IfSet(participant.has_patience(), participant.patience()),
          participant.paused(),
          participant.withdrawn(),
          participant.display_name(),
          Attendance::Of(SpansOf(participant.attendance())).value_or(Attendance())};
}

std::vector<SitOutChange> FromProto(const format::SitOutChanges& message) {
  std::vector<SitOutChange> changes;
  changes.reserve(message.participants_size());
  for (int i = 0; i < message.participants_size(); ++i)
    changes.push_back(
        {ParticipantId{message.participants(i)}, static_cast<SitOut>(message.reasons(i))});
  return changes;
}

Round RoundIn(const format::Record& record) {
  return DecodeRound(record.event().round_started(), record.sit_outs());
}

RoundLog FromProto(const google::protobuf::RepeatedPtrField<format::Round>& rounds) {
  RoundLog log;
  for (const format::Round& round : rounds) log.Add(DecodeRound(round, round.sit_outs()));
  return log;
}

}  // namespace matchprobe::server
