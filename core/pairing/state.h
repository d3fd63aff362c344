// The facts of a pairing pool: all that must be stored to bring one back.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/ids.h"
#include "core/outcome.h"
#include "core/participant.h"
#include "core/probes.h"
#include "core/proofs.h"
#include "core/rounds.h"
#include "core/settings.h"
#include "core/shared_vector.h"

namespace matchprobe::pairing {

// A position in the list of pairs, which only ever grows.
enum class PairId : int32_t {};

struct Pair {
  std::array<ParticipantId, 2> members{};  // In byte order of their ids.
  double probability = 0;
  double weight = 0;
  bool blocked = false;

  double expected_weight() const { return probability * weight; }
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

  double expected_weight() const { return probability * weight; }
  bool operator==(const Probe&) const = default;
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
  SharedVector<PairId, Pair> pairs;
  IdVector<ProbeId, Probe> probes;  // In order of round.
  RoundLog rounds;
  std::optional<Schedule> schedule;
  ScheduleCursor cursor;
  std::optional<Guarantee> guarantee;
  std::set<std::pair<std::string, std::string>> earlier_meetings;  // Ids, in byte order.

  bool operator==(const State&) const = default;
};

}  // namespace matchprobe::pairing
