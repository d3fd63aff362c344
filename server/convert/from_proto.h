// From messages to the values that all kinds of pool share. The results view the messages' text,
// and are not yet checked: that is for the pool's rules.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/outcome.h"
#include "core/rounds.h"
#include "matchprobe/format/v1/format.pb.h"

namespace matchprobe::server {

namespace format = ::matchprobe::format::v1;

// A proto3 `optional` field, from its has_ and its getter.
template <typename T>
std::optional<T> IfSet(bool is_set, T value) {
  return is_set ? std::optional(value) : std::nullopt;
}

Settings FromProto(const v1::Settings& settings);
absl::StatusOr<Outcome> FromProto(v1::Outcome outcome);
ParticipantEntry FromProto(const v1::ParticipantEntry& entry);
std::vector<std::string_view> FromProto(const google::protobuf::RepeatedPtrField<std::string>& ids);

// The `guarantee` field of any message that has one.
std::optional<Guarantee> GuaranteeIn(const auto& message) {
  return IfSet(message.has_guarantee(),
               Guarantee{message.guarantee().ratio(), message.guarantee().since_round()});
}

Participant FromProto(const format::Participant& participant);
std::vector<SitOutChange> FromProto(const format::SitOutChanges& message);
// The round that a record starts, and those of a snapshot.
Round RoundIn(const format::Record& record);
RoundLog FromProto(const google::protobuf::RepeatedPtrField<format::Round>& rounds);

}  // namespace matchprobe::server
