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
  std::optional<Antigens> unacceptable;
  std::optional<std::vector<BloodGroup>> also_accepts;
  Day registered = kUndated;
};

struct DonorEntry {
  std::string_view id;
  std::string_view recipient;  // Empty for a non-directed donor.
  std::optional<double> age;
  BloodGroup blood = BloodGroup::kUnknown;
  std::optional<Stay> stay;
  std::optional<Antigens> hla;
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
  std::optional<bool> dropped;
  std::optional<std::string_view> note;
};

struct Contents {
  std::vector<RecipientEntry> recipients;
  std::vector<DonorEntry> donors;
  std::vector<ArcEntry> arcs;
};

// What may go with a result or a call-off.
struct Remark {
  Day day = kUndated;  // Then it is of the day on which it is recorded.
  std::string note;
  bool is_retest = false;

  bool operator==(const Remark&) const = default;
};

// What is no longer to take part in a probe. If none is set, the exchange that was to go ahead.
struct Cause {
  std::optional<ParticipantId> recipient;
  std::optional<DonorId> donor;
  std::optional<ArcId> arc;
};

// What has been done of a probe.
struct Surgery {
  Day day = kUndated;
  std::optional<ParticipantId> last;  // The last recipient of a chain that was done in part.
  std::vector<DonorId> to_waiting_list;
};

// About one arc if `arc` is set, and otherwise about the whole probe.
struct Report {
  std::optional<std::string_view> probe;  // Its label. Without it, the arc's latest probe.
  std::optional<ArcKey> arc;              // With `probe`, one of the two ids may be empty.
  Outcome outcome = Outcome::kPending;
  std::vector<std::string_view> absent;
  std::vector<std::string_view> participants;  // If any, a check on the probe.
  Remark remark;
};

// A report once it has been checked.
struct Verdict {
  ProbeId probe{};
  std::optional<ArcId> arc;
  Outcome outcome = Outcome::kPending;
  std::vector<ParticipantId> absent;  // Ascending.
  Remark remark;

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
