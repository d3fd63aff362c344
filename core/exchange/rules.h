// The settings that only an exchange pool has.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/status.h"

namespace matchprobe::exchange {

inline constexpr int kLongestChain = 50;

// An arc into a recipient whose cPRA is from `min_cpra` up to the next band's passes with this
// probability.
struct CpraBand {
  double min_cpra = 0;
  double probability = 0;

  bool operator==(const CpraBand&) const = default;
};

struct Rules {
  // In transplants to recipients of the pool.
  int max_cycle = 3;
  int max_chain = 3;
  std::optional<int> max_crossmatches_per_round;
  bool keeps_bridge_donors = false;
  std::optional<double> success_probability;  // For every arc.
  std::vector<CpraBand> cpra_table;           // Empty for the published one.

  double ProbabilityAt(double cpra) const;
  bool AllowsOnlySwaps() const { return max_cycle == 2 && max_chain == 0; }
  bool operator==(const Rules&) const = default;
};

absl::Status CheckRules(const Rules& rules);
absl::Status CheckCpra(double cpra);

}  // namespace matchprobe::exchange
