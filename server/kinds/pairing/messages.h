// The messages about pairs, which pairing and dating pools read alike.
#pragma once

#include "absl/status/statusor.h"
#include "core/pairing/changes.h"
#include "matchprobe/v1/probe.pb.h"
#include "server/convert/from_proto.h"
#include "server/kinds/adapter.h"

namespace matchprobe::server {

inline pairing::PairKey ToPairKey(const v1::PairKey& key) { return {key.a(), key.b()}; }

inline pairing::PairEntry ToPairEntry(const v1::PairEntry& entry) {
  return {.key = {entry.a(), entry.b()},
          .probability = IfSet(entry.has_probability(), entry.probability()),
          .weight = IfSet(entry.has_weight(), entry.weight())};
}

// The probe's label, or its pair.
inline absl::StatusOr<std::variant<std::string_view, pairing::PairKey>> TargetOf(
    const v1::OutcomeReport& report) {
  RETURN_IF_ERROR(CheckLacks(
      report, {v1::OutcomeReport::kItemFieldNumber, v1::OutcomeReport::kItemOutcomeFieldNumber}));
  if (report.has_arc())
    return At("arc", Error(reason::kWrongPoolKind, "this kind of pool has no donors or arcs"));
  if (report.has_pair()) return ToPairKey(report.pair());
  if (report.has_probe_id()) return std::string_view(report.probe_id());
  return At("probe_id", Error(reason::kInvalidValue, "name the probe, by its id or its pair"));
}

// Refuses a request for anything but a probe of two participants.
inline absl::StatusOr<pairing::PairKey> PairIn(const v1::CreateProbeRequest& request) {
  RETURN_IF_ERROR(CheckLacks(request, {v1::CreateProbeRequest::kDonorsFieldNumber,
                                       v1::CreateProbeRequest::kItemFieldNumber}));
  if (request.participants_size() == 2)
    return pairing::PairKey{request.participants(0), request.participants(1)};
  return At("participants",
            Error(reason::kInvalidValue, "a probe of this pool has two participants, not ",
                  request.participants_size()));
}

// Sets `a` and `b` of any message about a pair.
void NameMembers(const auto& pool, std::array<ParticipantId, 2> members, auto& message) {
  message.set_a(pool[members[0]].id);
  message.set_b(pool[members[1]].id);
}

}  // namespace matchprobe::server
