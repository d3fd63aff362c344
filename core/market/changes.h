// What can be asked of a market pool. Entries come unchecked from an operator, and view text that
// must outlive them; an error names them by the field names used here.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "core/market/state.h"

namespace matchprobe::market {

// For an item's stock, and for a type's expected arrivals.
inline constexpr int kMaxCount = 1'000'000'000;

struct ItemEntry {
  std::string_view id;
  int64_t stock = 1;
};

// A new type needs its expected arrivals. An update keeps what is unset.
struct TypeEntry {
  std::string_view id;
  std::optional<double> expected_arrivals;
  std::optional<int> patience;
  bool clear_patience = false;  // Returns the type to the pool's default.
};

// A new interest needs its probability, and has weight 1 by default. An update keeps what is unset.
struct InterestEntry {
  std::string_view buyer_type;
  std::string_view item;
  std::optional<double> probability;
  std::optional<double> weight;
};

struct Contents {
  std::vector<ItemEntry> items;
  std::vector<TypeEntry> buyer_types;
  std::vector<InterestEntry> interests;
};

struct ItemUpdate {
  std::string_view id;
  int64_t restock = 0;  // Units to add, or to take away if negative.
  std::optional<bool> withdrawn;
};

struct Updates {
  std::vector<ItemUpdate> items;
  std::vector<TypeEntry> buyer_types;
  std::vector<InterestEntry> interests;
};

// The outcome of an offer that the pool has issued; FindProbe() finds one by its label.
struct Verdict {
  ProbeId probe{};
  Outcome outcome = Outcome::kPending;

  bool operator==(const Verdict&) const = default;
};

inline Outcome OutcomeIn(const Verdict& verdict) { return verdict.outcome; }

}  // namespace matchprobe::market
