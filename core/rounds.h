// The rounds that a pool of any kind has had, who sat each out, and the limits on rounds.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/ids.h"
#include "core/participant.h"
#include "core/proofs.h"
#include "core/settings.h"

namespace matchprobe {

// These numbers are stored, and are those of the API's SitOutReason.
enum class SitOut : uint8_t {
  kNone = 0,  // Has a probe in the round, or has left the pool.
  kNoCandidate = 1,
  kHeldForLater = 2,
  kNoTable = 3,
  kPaused = 4,
  kOutOfPatience = 5,
  kPending = 6,
  kCandidatesTaken = 7,
  kNotChosen = 8,
  kAway = 9,
};

using SitOuts = IdVector<ParticipantId, SitOut>;
using SitOutCounts = std::array<int, static_cast<size_t>(SitOut::kAway) + 1>;  // By reason.

// The reason that a status is by itself. None for one who is waiting.
std::optional<SitOut> SitOutFor(ParticipantStatus status);

// Whether one who sits out for this reason is there, and has a possible partner.
bool IsKeptWaiting(SitOut reason);

struct SitOutChange {
  ParticipantId participant{};
  SitOut reason = SitOut::kNone;

  bool operator==(const SitOutChange&) const = default;
};

struct Round {
  std::string strategy;  // Empty if the operator started it, or it has no probes.
  bool cut_short = false;
  // From the round before. A pool may have a round for every probe, and few differ each time.
  std::vector<SitOutChange> sit_out_changes;
  std::optional<Optimality> optimality;
  std::vector<std::string> unserved;  // The ids of some who were to have a probe, and have none.
  std::vector<LevelValue> levels;

  bool operator==(const Round&) const = default;
};

enum class EmptyReason : uint8_t {
  kNoCandidates,
  kRoundLimit,
  kScheduleSpent,
  kAwaitingOutcomes,
  kPaused,
  kAllMet,
  kNoPossiblePairs
};

struct RoundRequest {
  uint64_t seed = 0;
  std::optional<int> max_probes;  // Lowers the pool's limit for this round.
};

// Rounds are numbered from 1.
class RoundLog {
 public:
  int count() const { return static_cast<int>(rounds_.size()); }
  const Round& operator[](int number) const { return rounds_[number - 1]; }
  auto begin() const { return rounds_.begin(); }
  auto end() const { return rounds_.end(); }

  // May leave out participants at the end of the list, who did not sit out.
  SitOuts SitOutsOf(int number) const;
  const SitOutCounts& SitOutCountsOf(int number) const { return counts_[number - 1]; }
  // In the latest round.
  bool SitsOut(ParticipantId id) const {
    return Index(id) < latest_.size() && latest_[id] != SitOut::kNone;
  }
  // How many rounds running, up to the latest, they have been kept waiting.
  int WaitOf(ParticipantId participant) const;
  // What a new round must record for its sit-outs to be these.
  std::vector<SitOutChange> ChangesTo(const SitOuts& sit_outs) const;

  void Add(Round round);
  // Adds `round` after `count` rounds without probes, each with the sit-outs that `explain` gives
  // for its number. The round's changes are from the last before those.
  void AddAfterEmpty(Round round, int count, absl::FunctionRef<SitOuts(int)> explain);
  // Notes that someone has a probe in the latest round after all.
  void Seat(ParticipantId participant);
  // Forgets all but the first `count` rounds.
  void KeepFirst(int count);
  // Gives the id that `rename` makes of it to everyone whom a round names as unserved.
  void RenameUnserved(absl::FunctionRef<void(std::string&)> rename);

  std::optional<int> Left(const Settings& settings) const;
  absl::Status CheckCanStart(const Settings& settings, size_t probe_count) const;
  absl::Status CheckHasStarted() const;

  bool operator==(const RoundLog& other) const { return rounds_ == other.rounds_; }

 private:
  void Book(SitOutChange change);

  std::vector<Round> rounds_;
  SitOuts latest_;
  IdVector<ParticipantId, int> waiting_since_;
  std::vector<SitOutCounts> counts_;
};

// The most probes that the next round may have, if its call lowers the limit to `max_probes`.
std::optional<int> ProbeLimit(const Settings& settings, std::optional<int> max_probes);
absl::Status CheckRoundSize(const Settings& settings, size_t probe_count);
absl::Status AlreadyInRound(const std::string& id, int round);

}  // namespace matchprobe
