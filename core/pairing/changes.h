// What can be asked of a pairing pool. Entries come unchecked from an operator, and view text that
// must outlive them; an error names them by the field names used here.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/pairing/state.h"

namespace matchprobe::pairing {

struct PairKey {
  std::string_view a;
  std::string_view b;
};

struct PairEntry {
  PairKey key;
  std::optional<double> probability;
  std::optional<double> weight;
};

// New pairs whose members are positions in `ids`, which saves looking each up. The columns are
// sound: of one length, but for weights that are left out, and with no stray position.
struct PairColumns {
  PairEntry operator[](size_t i) const {
    return {{ids[a[i]], ids[b[i]]}, probabilities[i], weights.empty() ? 1 : weights[i]};
  }

  std::vector<std::string_view> ids;
  std::span<const int> a;
  std::span<const int> b;
  std::span<const double> probabilities;
  std::span<const double> weights;
};

struct Contents {
  std::vector<ParticipantEntry> participants;
  std::vector<PairEntry> pairs;
  PairColumns more_pairs;  // Errors count them on from the end of `pairs`.
  std::vector<PairKey> earlier_meetings;
};

struct Report {
  std::variant<std::string_view, PairKey> target;  // A probe's label, or a pair's latest probe.
  Outcome outcome = Outcome::kPending;
  std::vector<std::string_view> absent;
  std::vector<std::string_view> participants;  // If any, a check on the target.
};

// A report once it has been checked.
struct Verdict {
  ProbeId probe{};
  Result result;

  bool operator==(const Verdict&) const = default;
};

inline Outcome OutcomeIn(const Verdict& verdict) { return verdict.result.outcome; }

// A round that is ready to start. It carries all that the strategy must remember, so that
// replaying a pool's history never solves anything.
struct RoundPlan {
  std::vector<PairId> pairs;
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if there are no pairs.
  Round round;
  int empty_rounds = 0;  // Those that pass before it, since attendance lets no pair meet in them.
  std::optional<Guarantee> guarantee;    // The one that holds from here on.
  std::optional<Schedule> schedule;      // Set if one was drawn for this round.
  std::optional<ScheduleCursor> cursor;  // Set if a schedule is being followed.
};

}  // namespace matchprobe::pairing
