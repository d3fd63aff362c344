// The facts of an exchange pool: all that must be stored to bring one back.
//
// A crossmatch's result belongs to its arc, and not to the probe that called for it. How a probe
// ended follows from those results, unless it was called off; see standings.h.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/exchange/group.h"
#include "core/exchange/rules.h"
#include "core/ids.h"
#include "core/outcome.h"
#include "core/pairing/state.h"
#include "core/participant.h"
#include "core/probes.h"
#include "core/rounds.h"
#include "core/settings.h"

namespace matchprobe::exchange {

// Positions in the lists of `State`, which only ever grow.
enum class DonorId : int32_t {};
enum class ArcId : int32_t {};

// These numbers are stored, and are those of the API's BloodGroup.
enum class BloodGroup : uint8_t { kUnknown = 0, kO = 1, kA = 2, kB = 3, kAb = 4 };

// When someone is in the pool, in the periods of a simulation. Rounds that are issued pay it no
// heed.
struct Stay {
  static constexpr int kEndless = std::numeric_limits<int>::max();
  bool Has(int period) const {
    return period >= arrival && period < departure && std::ranges::count(absences, period) == 0;
  }
  bool operator==(const Stay&) const = default;

  int arrival = 0;
  int departure = kEndless;
  std::vector<int> absences;
};

struct Recipient : Participant {
  std::optional<double> cpra;
  double bonus = 0;
  bool required = false;
  BloodGroup blood = BloodGroup::kUnknown;
  std::optional<Stay> stay;

  bool operator==(const Recipient&) const = default;
};

// These numbers are stored, and are those of the API's Availability.
enum class Availability : uint8_t { kAvailable = 1, kPaused = 2, kWithdrawn = 3 };

struct Donor {
  std::string id;
  std::optional<ParticipantId> recipient;  // For whom they give. None if they are non-directed.
  Availability availability = Availability::kAvailable;
  std::optional<double> age;
  BloodGroup blood = BloodGroup::kUnknown;
  std::optional<Stay> stay;  // A donor who has a recipient goes by theirs.

  bool operator==(const Donor&) const = default;
};

struct Arc {
  DonorId donor{};
  ParticipantId recipient{};
  double score = 1;
  std::optional<double> probability;  // Its own.
  bool blocked = false;
  Outcome result = Outcome::kPending;  // Of its crossmatch: success, failure or none yet.

  bool operator==(const Arc&) const = default;
};

// An arc of a probe, with its values at the time of issue.
struct Transplant {
  ArcId arc{};
  double probability = 0;
  double weight = 0;
  bool needs_crossmatch = true;

  bool operator==(const Transplant&) const = default;
};

enum class Shape : uint8_t {
  kCycle,
  kChainToWaitingList,
  kChainToBridge,
  kGroupToWaitingList,
  kGroupToBridge
};

// A no-show or a cancellation.
struct CallOff {
  Outcome outcome = Outcome::kCancelled;
  std::vector<ParticipantId> absent;  // Ascending.

  bool operator==(const CallOff&) const = default;
};

struct Probe {
  Shape shape = Shape::kCycle;
  std::vector<Transplant> transplants;
  int round = 0;  // From 1.
  bool manual = false;
  std::optional<CallOff> call_off;

  // These three are for a group. Which alternative goes ahead can depend on the order of the
  // results,
  // so it is stored: as a position, which is past the end if none does.
  std::vector<Alternative> alternatives;
  std::optional<size_t> choice;
  bool is_closed = false;  // The operator would wait for no more results.

  bool is_chain() const {
    return shape == Shape::kChainToWaitingList || shape == Shape::kChainToBridge;
  }
  bool is_group() const { return !alternatives.empty(); }
  int crossmatch_count() const {
    return static_cast<int>(std::ranges::count(transplants, true, &Transplant::needs_crossmatch));
  }
  bool keeps_bridge_donors() const {
    return shape == Shape::kChainToBridge || shape == Shape::kGroupToBridge;
  }
  bool operator==(const Probe&) const = default;
};

// What a pairing strategy must remember from round to round. Pairs are those of swaps.h.
struct SwapMemory {
  std::optional<pairing::Schedule> schedule;
  pairing::ScheduleCursor cursor;
  std::optional<Guarantee> guarantee;

  bool operator==(const SwapMemory&) const = default;
};

struct State {
  Settings settings;
  Rules rules;
  IdVector<ParticipantId, Recipient> recipients;
  IdVector<DonorId, Donor> donors;
  IdVector<ArcId, Arc> arcs;
  IdVector<ProbeId, Probe> probes;
  RoundLog rounds;
  SwapMemory memory;

  bool operator==(const State&) const = default;
};

}  // namespace matchprobe::exchange
