// What can be asked of a packing pool. Entries come unchecked from an operator, and view text that
// must outlive them; an error names them by the field names used here.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/packing/state.h"

namespace matchprobe::packing {

// A field that is not set keeps its value, or in a new resource has its default.
struct ResourceEntry {
  std::string_view id;
  std::optional<int> capacity;
  std::optional<int> patience;
  bool clear_patience = false;  // Goes back to the pool's default, unless `patience` is set.
};

struct OutcomeEntry {
  std::string_view id;
  std::optional<double> probability;  // Required.
  double weight = 0;
  std::vector<std::string_view> uses;
};

struct GroupEntry {
  std::vector<std::string_view> members;
  std::optional<double> probability;  // Required.
  double weight = 1;
};

// Has either outcomes or a group.
struct ItemEntry {
  std::string_view id;
  std::vector<OutcomeEntry> outcomes;
  std::optional<GroupEntry> group;
  std::optional<bool> blocked;
};

struct Contents {
  std::vector<ResourceEntry> resources;
  std::vector<ItemEntry> items;
};

struct Block {
  std::string_view id;  // Of an item.
  bool blocked = true;
};

struct Report {
  std::optional<std::string_view> probe;   // Its label. Without it, the item's latest probe.
  std::optional<std::string_view> item;    // With `probe`, a check on it.
  Outcome outcome = Outcome::kPending;     // With `result`, a check on it unless it is pending.
  std::optional<std::string_view> result;  // The name of one of the item's outcomes.
  std::vector<std::string_view> absent;
};

// A report once it has been checked.
struct Verdict {
  ProbeId probe{};
  Ending ending;

  bool operator==(const Verdict&) const = default;
};

inline Outcome OutcomeIn(const Verdict& verdict) { return verdict.ending.outcome; }

// A round that is ready to start.
struct RoundPlan {
  std::vector<ItemId> items;
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if there are no items.
  Round round;
  std::optional<Guarantee> guarantee;  // The pool's, once the round has started.
  std::optional<Schedule> schedule;    // Set if a new one was drawn.
};

}  // namespace matchprobe::packing
