// The steps that are alike in each kind's translation, written once for the classes of core/.
#pragma once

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

// The kind's strategies of these names, which have been checked.
auto StrategiesNamed(const std::vector<std::string>& names, const auto& find) {
  std::vector<typename decltype(find(""))::value_type> strategies;
  strategies.reserve(names.size());
  for (const std::string& name : names) strategies.push_back(find(name).value());
  return strategies;
}

v1::Participant DescribeParticipant(const auto& pool, ParticipantId id) {
  const Participant& participant = pool[id];
  v1::Participant message;
  message.set_id(participant.id);
  message.set_state(ToProto(pool.StatusOf(id)));
  if (participant.patience) message.set_patience(*participant.patience);
  message.set_patience_used(pool.PatienceUsed(id));
  if (const std::optional<int> left = pool.PatienceLeft(id)) message.set_patience_left(*left);
  if (const auto probe = pool.Engagement(id)) message.set_probe_id(ProbeLabel(*probe));
  message.set_paused(participant.paused);
  return message;
}

// Applies an event about participants, and gives `otherwise` for any other.
absl::StatusOr<Effect> ApplyToParticipants(auto& pool, const v1::Event& event,
                                           const absl::Status& otherwise) {
  const auto set_paused = [&](const std::string& id, bool paused) -> absl::StatusOr<Effect> {
    ASSIGN_OR_RETURN(const ParticipantId participant, pool.FindParticipant(id));
    return pool.SetPaused(participant, paused);
  };
  switch (event.change_case()) {
    case v1::Event::kParticipantsUpdated:
      return pool.SetPatience(FromProto(event.participants_updated().participants()));
    case v1::Event::kParticipantPaused:
      return set_paused(event.participant_paused(), true);
    case v1::Event::kParticipantResumed:
      return set_paused(event.participant_resumed(), false);
    case v1::Event::kParticipantWithdrew: {
      ASSIGN_OR_RETURN(const ParticipantId participant,
                       pool.FindParticipant(event.participant_withdrew().participant_id()));
      return pool.Withdraw(participant);
    }
    default:
      return otherwise;
  }
}

}  // namespace matchprobe::server
