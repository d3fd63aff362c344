// What can be asked of an exchange pool. Entries come unchecked from an operator, and view text
// that must outlive them; an error names them by the field names used here.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/exchange/state.h"
#include "core/pairing/changes.h"

namespace matchprobe::exchange {

struct RecipientEntry {
  std::string_view id;
  std::optional<int> patience;
  std::optional<double> cpra;
  std::optional<double> bonus;
  std::optional<bool> required;
  std::optional<std::string_view> display_name;
  BloodGroup blood = BloodGroup::kUnknown;
  std::optional<Stay> stay;
};

struct DonorEntry {
  std::string_view id;
  std::string_view recipient;  // Empty for a non-directed donor.
  std::optional<double> age;
  BloodGroup blood = BloodGroup::kUnknown;
  std::optional<Stay> stay;
};

struct ArcKey {
  std::string_view donor;
  std::string_view recipient;
};

struct ArcEntry {
  ArcKey key;
  std::optional<double> score;
  std::optional<double> probability;
  std::optional<bool> blocked;
};

struct Contents {
  std::vector<RecipientEntry> recipients;
  std::vector<DonorEntry> donors;
  std::vector<ArcEntry> arcs;
};

// About one arc if `arc` is set, and otherwise about the whole probe.
struct Report {
  std::optional<std::string_view> probe;  // Its label. Without it, the arc's latest probe.
  std::optional<ArcKey> arc;              // With `probe`, one of the two ids may be empty.
  Outcome outcome = Outcome::kPending;
  std::vector<std::string_view> absent;
  std::vector<std::string_view> participants;  // If any, a check on the probe.
};

// A report once it has been checked.
struct Verdict {
  ProbeId probe{};
  std::optional<ArcId> arc;
  Outcome outcome = Outcome::kPending;
  std::vector<ParticipantId> absent;  // Ascending.

  bool operator==(const Verdict&) const = default;
};

// The arcs of a cycle or a chain, in order.
using Exchange = std::vector<ArcId>;

// The arcs to crossmatch together, and what may come of them; see group.h.
struct Group {
  std::vector<ArcId> arcs;
  std::vector<Alternative> alternatives;
};

// A round that is ready to start.
struct RoundPlan {
  size_t size() const { return exchanges.size() + groups.size(); }
  bool empty() const { return size() == 0; }

  std::vector<Exchange> exchanges;
  std::vector<Group> groups;
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if it is empty.
  Round round;
  // As in pairing::RoundPlan.
  std::optional<Guarantee> guarantee;
  std::optional<pairing::Schedule> schedule;
  std::optional<pairing::ScheduleCursor> cursor;
};

}  // namespace matchprobe::exchange
