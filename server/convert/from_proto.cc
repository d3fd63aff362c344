#include "server/convert/from_proto.h"

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

Settings FromProto(const v1::Settings& settings) {
  return {.strategy = settings.strategy(),
          .seed = settings.seed(),
          .max_rounds = IfSet(settings.has_max_rounds(), settings.max_rounds()),
          .max_probes_per_round =
              IfSet(settings.has_max_probes_per_round(), settings.max_probes_per_round()),
          .default_patience = IfSet(settings.has_default_patience(), settings.default_patience()),
          .alpha = IfSet(settings.has_alpha(), settings.alpha()),
          .continue_after_schedule = settings.continue_after_schedule()};
}

Guarantee FromProto(const v1::Guarantee& guarantee) {
  return {guarantee.ratio(), guarantee.since_round()};
}

ParticipantEntry FromProto(const v1::ParticipantEntry& entry) {
  return {entry.id(), IfSet(entry.has_patience(), entry.patience())};
}

pairing::PairEntry FromProto(const v1::PairEntry& entry) {
  return {.key = {entry.a(), entry.b()},
          .probability = IfSet(entry.has_probability(), entry.probability()),
          .weight = IfSet(entry.has_weight(), entry.weight())};
}

pairing::PairKey FromProto(const v1::PairKey& key) { return {key.a(), key.b()}; }

pairing::Contents FromProto(const v1::Contents& contents) {
  return {FromProto(contents.pairing().participants()), FromProto(contents.pairing().pairs())};
}

absl::StatusOr<Outcome> FromProto(v1::Outcome outcome) {
  switch (outcome) {
    case v1::OUTCOME_SUCCESS:
      return Outcome::kSuccess;
    case v1::OUTCOME_FAILURE:
      return Outcome::kFailure;
    case v1::OUTCOME_NO_SHOW:
      return Outcome::kNoShow;
    case v1::OUTCOME_CANCELLED:
      return Outcome::kCancelled;
    case v1::OUTCOME_PENDING:
      return Outcome::kPending;
    default:
      return At("outcome", Error(reason::kInvalidValue,
                                 "the outcome is missing or unknown; give success, failure, "
                                 "no-show or cancelled"));
  }
}

absl::StatusOr<pairing::Report> FromProto(const v1::OutcomeReport& report) {
  pairing::Report result{
      .absent = {report.absent().begin(), report.absent().end()},
      .participants = {report.participants().begin(), report.participants().end()}};
  if (report.has_pair()) {
    result.target = FromProto(report.pair());
  } else if (report.has_probe_id()) {
    result.target = report.probe_id();
  } else {
    return At("probe_id", Error(reason::kInvalidValue, "name the probe, by its id or its pair"));
  }
  ASSIGN_OR_RETURN(result.outcome, FromProto(report.outcome()));
  return result;
}

}  // namespace matchprobe::server
