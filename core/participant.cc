#include "core/participant.h"

#include <algorithm>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe {
namespace {

const char* Obstacle(ParticipantStatus status) {
  switch (status) {
    case ParticipantStatus::kWaiting:
      break;
    case ParticipantStatus::kOutOfPatience:
      return " has no patience left";
    case ParticipantStatus::kPaused:
      return " is paused; resume them first";
    case ParticipantStatus::kPending:
      return " is in a pending probe; report its outcome first";
    case ParticipantStatus::kWithdrawn:
      return " has withdrawn";
    case ParticipantStatus::kMatched:
      return " is already matched";
  }
  return nullptr;
}

}  // namespace

absl::Status CheckEntry(const ParticipantEntry& entry) {
  RETURN_IF_ERROR(At("id", CheckId(entry.id)));
  if (const size_t size = entry.display_name.value_or("").size(); size > kMaxIdBytes) {
    return At("display_name", Error(reason::kInvalidValue, "the name of ", Quote(entry.id), " has ",
                                    size, " bytes; the limit is ", kMaxIdBytes));
  }
  if (entry.attendance)
    RETURN_IF_ERROR(At("attendance", Attendance::Of(*entry.attendance).status()));
  absl::Status status = CheckPatience(entry.patience);
  if (status.ok()) return status;
  return At("patience", Error(reason::kInvalidValue, status.message(), ", for ", Quote(entry.id)));
}

void Amend(Participant& participant, const ParticipantEntry& entry) {
  participant.id = entry.id;
  if (entry.patience) participant.patience = entry.patience;
  if (entry.display_name) participant.display_name = *entry.display_name;
  if (entry.attendance) participant.attendance = Attendance::Of(*entry.attendance).value();
}

absl::Status ListedTwice(const ParticipantEntry& entry) {
  return Error(reason::kConflictingEntries, Quote(entry.id),
               " is listed twice with different details; keep one");
}

absl::Status AlreadyThere(const ParticipantEntry& entry) {
  return Error(reason::kParticipantExists, Quote(entry.id),
               " is already in the pool with other details; update them instead, or give a "
               "namesake an id of their own beside the name");
}

absl::Status NoSuchParticipant(std::string_view id) {
  return Error(reason::kParticipantNotFound, Quote(id), " is not a participant of this pool");
}

std::optional<int> PatienceOf(const Participant& participant, const Settings& settings) {
  return participant.patience ? participant.patience : settings.default_patience;
}

std::optional<int> PatienceLeft(const Participant& participant, const Settings& settings,
                                int used) {
  const std::optional<int> patience = PatienceOf(participant, settings);
  if (!patience) return std::nullopt;
  return std::max(0, *patience - used);
}

ParticipantStatus IdleStatus(const Participant& participant, std::optional<int> patience_left) {
  using enum ParticipantStatus;
  if (participant.withdrawn) return kWithdrawn;
  if (participant.paused) return kPaused;
  return patience_left == 0 ? kOutOfPatience : kWaiting;
}

absl::Status CheckWaiting(const Participant& participant, ParticipantStatus status) {
  const char* const obstacle = Obstacle(status);
  if (obstacle == nullptr) return absl::OkStatus();
  return Error(reason::kParticipantUnavailable, Quote(participant.id), obstacle);
}

absl::Status CheckAttends(const Participant& participant, int round) {
  if (participant.attendance.Has(round)) return absl::OkStatus();
  return Error(reason::kParticipantUnavailable, Quote(participant.id),
               " is not available in round ", round, "; change their rounds first");
}

absl::Status CheckPresent(const Participant& participant) {
  if (!participant.withdrawn) return absl::OkStatus();
  return Error(reason::kParticipantUnavailable, Quote(participant.id),
               " has withdrawn; add them again to let them return");
}

absl::StatusOr<Effect> SetPaused(Participant& participant, bool paused) {
  RETURN_IF_ERROR(CheckPresent(participant));
  return std::exchange(participant.paused, paused) == paused ? Effect::kNone : Effect::kChanged;
}

}  // namespace matchprobe
