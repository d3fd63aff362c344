// From the API's messages to core's values. The results view the messages' text, and are not yet
// checked: that is for the pool's rules.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "core/pairing/changes.h"
#include "matchprobe/v1/contents.pb.h"
#include "matchprobe/v1/pool.pb.h"
#include "matchprobe/v1/probe.pb.h"

namespace matchprobe::server {

// A proto3 `optional` field, from its has_ and its getter.
template <typename T>
std::optional<T> IfSet(bool is_set, T value) {
  return is_set ? std::optional(value) : std::nullopt;
}

Settings FromProto(const v1::Settings& settings);
Guarantee FromProto(const v1::Guarantee& guarantee);
ParticipantEntry FromProto(const v1::ParticipantEntry& entry);
pairing::PairEntry FromProto(const v1::PairEntry& entry);
pairing::PairKey FromProto(const v1::PairKey& key);
pairing::Contents FromProto(const v1::Contents& contents);
absl::StatusOr<Outcome> FromProto(v1::Outcome outcome);
absl::StatusOr<pairing::Report> FromProto(const v1::OutcomeReport& report);

template <typename Message>
auto FromProto(const google::protobuf::RepeatedPtrField<Message>& messages) {
  std::vector<decltype(FromProto(messages[0]))> values;
  values.reserve(messages.size());
  for (const Message& message : messages) values.push_back(FromProto(message));
  return values;
}

}  // namespace matchprobe::server
