// From core's values to the API's messages.
#pragma once

#include <optional>
#include <string>

#include "core/pairing/bounds.h"
#include "core/pairing/pool.h"
#include "matchprobe/v1/pair.pb.h"
#include "matchprobe/v1/participant.pb.h"
#include "matchprobe/v1/round.pb.h"

namespace matchprobe::server {

v1::Settings ToProto(const Settings& settings);
v1::Guarantee ToProto(const Guarantee& guarantee);
v1::Bounds ToProto(const Bounds& bounds);
v1::Outcome ToProto(Outcome outcome);
v1::EmptyReason ToProto(EmptyReason reason);
v1::ParticipantState ToProto(ParticipantStatus status);

// Fills the `guarantee` field of any message that has one.
void SetGuarantee(auto& message, const std::optional<Guarantee>& guarantee) {
  if (guarantee) *message.mutable_guarantee() = ToProto(*guarantee);
}

v1::Progress ProgressOf(const pairing::Pool& pool);
v1::Pair ToProto(const pairing::Pool& pool, pairing::PairId id);
v1::OutcomeReport ToProto(const pairing::Pool& pool, const pairing::Verdict& verdict);
v1::SitOut ToProto(const pairing::Pool& pool, ParticipantId id, SitOut reason);
// A probe that has not been issued.
v1::Probe PlannedProbe(const pairing::Pool& pool, pairing::PairId id, int round);

// Resources, whose names start with that of their pool.
v1::Participant ToProto(const std::string& pool_id, const pairing::Pool& pool,
                        ParticipantId id);
v1::Probe ToProto(const std::string& pool_id, const pairing::Pool& pool, ProbeId id);
// A probe that is about to be issued, after `offset` others.
v1::Probe NewProbe(const std::string& pool_id, const pairing::Pool& pool, pairing::PairId id,
                   int round, size_t offset);
v1::Round RoundToProto(const std::string& pool_id, const pairing::Pool& pool, int number);

}  // namespace matchprobe::server
