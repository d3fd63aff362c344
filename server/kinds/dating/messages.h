// Between a dating pool's values and its messages.
#pragma once

#include "absl/status/statusor.h"
#include "core/dating/pool.h"
#include "matchprobe/format/v1/format.pb.h"
#include "proto/lists.h"
#include "server/convert/from_proto.h"

namespace matchprobe::server {

// As in from_proto.h, these view the messages' text.
dating::Rules ToRules(const v1::DatingSettings& settings);
dating::GuestEntry ToGuestEntry(const v1::ParticipantEntry& entry);
absl::StatusOr<std::vector<dating::GuestEntry>> ToGuestEntries(
    const List<v1::ParticipantEntry>& entries);
dating::PairEntry ToDatingPair(const v1::PairEntry& entry);
dating::EvidenceEntry ToEvidenceEntry(const v1::EarlierEvidence& message);
dating::Contents ToDatingContents(const v1::DatingContents& message);
absl::StatusOr<dating::Report> ToDatingReport(const v1::OutcomeReport& report);
// For an answer that is neither missing nor unknown.
inline dating::Answer FromProto(v1::Answer answer) {
  return static_cast<dating::Answer>(answer - 1);
}
dating::Timetable FromProto(const format::Timetable& message);

v1::Answer ToProto(dating::Answer answer);
v1::GuestProfile ToProto(const dating::Profile& profile);
v1::EarlierEvidence ToProto(const dating::IdPair& guest_and_source,
                            const learning::Evidence& evidence);
format::Timetable ToProto(const dating::Timetable& timetable);

// A date without its result, and back.
v1::Probe PlannedProbe(const dating::Pool& pool, const dating::Date& date);
absl::StatusOr<dating::Date> DateIn(const dating::Pool& pool, const v1::Probe& probe);

}  // namespace matchprobe::server
