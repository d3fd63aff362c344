// What can be asked of a dating pool. Entries come unchecked from an operator, and view text that
// must outlive them; an error names them by the field names used here.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/dating/state.h"
#include "core/pairing/changes.h"

namespace matchprobe::dating {

using pairing::PairKey;

// It has the chance of a match, or that of each side's yes, or neither.
struct PairEntry : pairing::PairEntry {
  std::optional<double> a_probability;
  std::optional<double> b_probability;
};

struct EvidenceEntry {
  std::string_view guest;
  std::string_view source;
  learning::Evidence evidence;
};

struct Contents {
  std::vector<GuestEntry> participants;
  std::vector<PairEntry> pairs;
  std::vector<PairKey> earlier_meetings;
  std::vector<EvidenceEntry> earlier_evidence;
};

// It has an outcome, answers, or both.
struct Report {
  std::variant<std::string_view, PairKey> target;  // A date's label, or a pair's date.
  std::optional<Outcome> outcome;
  std::vector<std::string_view> absent;
  std::vector<std::pair<std::string_view, Answer>> answers;
};

// A report once it has been checked. What is unset stays as it is.
struct Verdict {
  ProbeId probe{};
  std::optional<Outcome> outcome;
  std::array<bool, 2> absent{};
  std::array<std::optional<Answer>, 2> answers;

  bool operator==(const Verdict&) const = default;
};

// A round that is ready to start. It carries all that was decided, so that replaying a pool's
// history neither learns nor solves anything.
struct RoundPlan {
  std::vector<Date> dates;
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if there are none.
  Round round;
  int empty_rounds = 0;  // Those that pass before it, since attendance lets nobody meet in them.
  std::optional<Timetable> timetable;  // Set if the pool's is to be replaced.
};

}  // namespace matchprobe::dating
