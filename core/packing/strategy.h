// A strategy is a function from a pool and a seed to its next round. It keeps no state of its own;
// planner.h applies it to a pool.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/packing/pool.h"
#include "core/packing/problem.h"
#include "core/stop_token.h"

namespace matchprobe::packing {

// What a strategy is given. The problem is the pool's, and has a column and a round left.
struct Turn {
  const Pool& pool;
  const Problem& problem;
  std::optional<int> max_probes;  // For this round: the pool's limit, or a lower one.
  uint64_t seed = 0;
  const StopToken& stop;
};

struct Strategy {
  const char* name;
  const char* summary;
  absl::StatusOr<RoundPlan> (*propose)(const Turn&);
  bool is_random = false;
};

// The first is the default.
std::span<const Strategy> Strategies();
absl::StatusOr<const Strategy*> FindStrategy(std::string_view name);

}  // namespace matchprobe::packing
