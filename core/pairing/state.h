// The facts of a pairing pool: all that must be stored to bring one back.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/ids.h"
#include "core/outcome.h"
#include "core/settings.h"

namespace matchprobe::pairing {

// Positions in the lists of `State`, which only ever grow.
enum class ParticipantId : int32_t {};
enum class PairId : int32_t {};
enum class ProbeId : int32_t {};

// The id that operators know a probe by.
inline std::string ProbeLabel(ProbeId probe) { return std::to_string(Index(probe) + 1); }

struct Participant {
  std::string id;
  std::optional<int> patience;  // Their own.
  bool paused = false;
  bool withdrawn = false;

  bool operator==(const Participant&) const = default;
};

struct Pair {
  std::array<ParticipantId, 2> members{};  // In byte order of their ids.
  double probability = 0;
  double weight = 0;
  bool blocked = false;

  bool operator==(const Pair&) const = default;
};

struct Result {
  Outcome outcome = Outcome::kPending;
  std::array<bool, 2> absent{};  // For each member of the pair; set only in a no-show.

  bool CostsPatience(size_t member) const { return outcome == Outcome::kFailure || absent[member]; }
  // Whether it keeps both members out of other probes.
  bool Engages() const { return outcome == Outcome::kPending || outcome == Outcome::kSuccess; }
  bool operator==(const Result&) const = default;
};

struct Probe {
  PairId pair{};
  int round = 0;  // From 1.
  // The pair's values at the time of issue.
  double probability = 0;
  double weight = 0;
  bool manual = false;
  Result result;

  bool operator==(const Probe&) const = default;
};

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
};

using SitOuts = IdVector<ParticipantId, SitOut>;
using SitOutCounts = std::array<int, static_cast<size_t>(SitOut::kNotChosen) + 1>;  // By reason.

struct SitOutChange {
  ParticipantId participant{};
  SitOut reason = SitOut::kNone;

  bool operator==(const SitOutChange&) const = default;
};

struct Round {
  std::string strategy;  // Empty if the operator started it.
  bool cut_short = false;
  // From the round before. A pool may have a round for every probe, and few differ each time.
  std::vector<SitOutChange> sit_out_changes;

  bool operator==(const Round&) const = default;
};

// From round `since_round` on, the best strategy expects at most `ratio` times what this one does.
struct Guarantee {
  double ratio = 1;
  int since_round = 1;

  bool operator==(const Guarantee&) const = default;
};

// Rounds fixed ahead. A pair is skipped if it cannot be probed when its step comes.
struct Schedule {
  std::vector<std::vector<PairId>> steps;
  // Whether the strategy has another phase to draw once these steps are spent.
  bool has_sequel = false;

  bool operator==(const Schedule&) const = default;
};

struct ScheduleCursor {
  int next_step = 0;
  // Something other than a success or a failure has got in the schedule's way.
  bool disturbed = false;

  bool operator==(const ScheduleCursor&) const = default;
};

struct State {
  Settings settings;
  IdVector<ParticipantId, Participant> participants;
  IdVector<PairId, Pair> pairs;
  IdVector<ProbeId, Probe> probes;  // In order of round.
  std::vector<Round> rounds;
  std::optional<Schedule> schedule;
  ScheduleCursor cursor;
  std::optional<Guarantee> guarantee;

  bool operator==(const State&) const = default;
};

}  // namespace matchprobe::pairing
