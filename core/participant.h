// Someone who is to be matched, in any kind of pool that has such people.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "core/attendance.h"
#include "core/settings.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe {

// A position in a pool's list of participants, which only ever grows.
enum class ParticipantId : int32_t {};

struct Participant {
  std::string id;
  std::optional<int> patience;  // Their own.
  bool paused = false;
  bool withdrawn = false;
  std::string display_name;
  Attendance attendance;

  bool operator==(const Participant&) const = default;
};

// Comes unchecked from an operator, and views text that must outlive it.
struct ParticipantEntry {
  std::string_view id;
  std::optional<int> patience;
  std::optional<std::string_view> display_name;
  std::optional<std::vector<RoundSpan>> attendance;
  bool keeps_patience = false;  // In an update, where an unset patience is otherwise cleared.

  bool operator==(const ParticipantEntry&) const = default;
};

// Of the statuses that apply, the last listed counts.
enum class ParticipantStatus : uint8_t {
  kWaiting,
  kOutOfPatience,
  kPaused,
  kPending,
  kWithdrawn,
  kMatched
};

absl::Status CheckEntry(const ParticipantEntry& entry);
// Sets what a checked entry states, and leaves the rest.
void Amend(Participant& participant, const ParticipantEntry& entry);
absl::Status ListedTwice(const ParticipantEntry& entry);
absl::Status NoSuchParticipant(std::string_view id);

// None means no limit.
std::optional<int> PatienceOf(const Participant& participant, const Settings& settings);
std::optional<int> PatienceLeft(const Participant& participant, const Settings& settings, int used);

// The status of one who is in no pending or successful probe.
ParticipantStatus IdleStatus(const Participant& participant, std::optional<int> patience_left);

// Says why, if the status keeps the participant out of a new probe.
absl::Status CheckWaiting(const Participant& participant, ParticipantStatus status);
// An error for one who has withdrawn, and so can neither pause nor resume.
absl::Status CheckPresent(const Participant& participant);

// The participants of `pool` whom the entries name, each as the update would leave them.
template <typename Pool,
          typename Changes = absl::flat_hash_map<
              ParticipantId, std::decay_t<decltype(std::declval<Pool>()[ParticipantId()])>>>
absl::StatusOr<Changes> StageUpdates(const Pool& pool, std::span<const ParticipantEntry> entries) {
  Changes changes;
  const auto stage = [&](const ParticipantEntry& entry) -> absl::Status {
    RETURN_IF_ERROR(CheckEntry(entry));
    ASSIGN_OR_RETURN(const ParticipantId id, pool.FindParticipant(entry.id));
    auto changed = pool[id];
    if (!entry.keeps_patience) changed.patience.reset();
    Amend(changed, entry);
    return changes.emplace(id, changed).first->second == changed ? absl::OkStatus()
                                                                 : ListedTwice(entry);
  };
  for (size_t i = 0; i < entries.size(); ++i) {
    RETURN_IF_ERROR(At("participants", i, stage(entries[i])));
  }
  return changes;
}

}  // namespace matchprobe
