// The steps that are alike in each kind's translation, written once for the classes of core/.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <span>
#include <vector>

#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/kinds/kind.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

inline absl::StatusOr<Effect> Changed(const absl::Status& status) {
  RETURN_IF_ERROR(status);
  return Effect::kChanged;
}

// Refuses a message that has any of these fields, which are for other kinds of pool.
template <typename Message>
absl::Status CheckLacks(const Message& message, std::initializer_list<int> field_numbers) {
  const google::protobuf::Reflection& reflection = *Message::GetReflection();
  for (const int number : field_numbers) {
    const auto* const field = Message::descriptor()->FindFieldByNumber(number);
    if (field->is_repeated() ? reflection.FieldSize(message, field) > 0
                             : reflection.HasField(message, field)) {
      return At(field->name(), Error(reason::kWrongPoolKind, Quote(field->name()),
                                     " is for another kind of pool; leave it out"));
    }
  }
  return absl::OkStatus();
}

// The same for each entry of `list`.
template <typename Message>
absl::Status CheckAllLack(const char* list, const List<Message>& messages,
                          std::initializer_list<int> field_numbers) {
  for (int i = 0; i < messages.size(); ++i)
    RETURN_IF_ERROR(At(list, i, CheckLacks(messages[i], field_numbers)));
  return absl::OkStatus();
}

// For the kinds whose participants are no guests.
inline absl::StatusOr<std::vector<ParticipantEntry>> ToPlainEntries(
    const List<v1::ParticipantEntry>& entries) {
  RETURN_IF_ERROR(CheckAllLack("participants", entries, {v1::ParticipantEntry::kGuestFieldNumber}));
  std::vector<ParticipantEntry> values;
  values.reserve(entries.size());
  for (const v1::ParticipantEntry& entry : entries) values.push_back(FromProto(entry));
  return values;
}

// Refuses a report whose `participants`, if it has any, are not those of its probe.
inline absl::Status CheckParticipants(const v1::OutcomeReport& report, const auto& get_probe) {
  if (report.participants().empty()) return absl::OkStatus();
  const v1::Probe probe = get_probe();
  if (std::ranges::is_permutation(report.participants(), probe.participants())) {
    return absl::OkStatus();
  }
  return At("participants", Error(reason::kConflictingEntries, "these are not the probe's"));
}

// Each message as `convert` has it.
template <typename Message>
auto ConvertAll(const List<Message>& messages, const auto& convert) {
  std::vector<decltype(convert(messages[0]))> values;
  values.reserve(messages.size());
  for (const Message& message : messages) values.push_back(convert(message));
  return values;
}

// The same, for a conversion that can fail. The error names an entry of `list`.
template <typename Message, typename Convert>
auto TryAll(const char* list, const List<Message>& messages, const Convert& convert)
    -> absl::StatusOr<std::vector<typename decltype(convert(messages[0]))::value_type>> {
  std::vector<typename decltype(convert(messages[0]))::value_type> values;
  for (const Message& message : messages) {
    auto value = convert(message);
    RETURN_IF_ERROR(At(list, values.size(), value.status()));
    values.push_back(*std::move(value));
  }
  return values;
}

List<std::string> LabelsOf(const auto& probes) {
  List<std::string> labels;
  for (const ProbeId probe : probes) *labels.Add() = ProbeLabel(probe);
  return labels;
}

// The kind's strategies of these names, which have been checked.
auto StrategiesNamed(const std::vector<std::string>& names, const auto& find) {
  std::vector<typename decltype(find(""))::value_type> strategies;
  strategies.reserve(names.size());
  for (const std::string& name : names) strategies.push_back(find(name).value());
  return strategies;
}

}  // namespace matchprobe::server
