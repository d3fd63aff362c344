// A strategy scores the pairs that may meet. The round is then the seating of the highest score
// among those that the rules of an evening allow; see seating.h.
#pragma once

#include <span>
#include <string_view>

#include "core/dating/position.h"
#include "core/stop_token.h"

namespace matchprobe::dating {

struct Turn {
  const Position& position;
  uint64_t seed;  // The same in every round.
  const StopToken& stop;
};

struct Strategy {
  const char* name;
  const char* summary;
  absl::StatusOr<Scores> (*score)(const Turn&);
  bool uses_estimates = true;
};

// The first is the default.
std::span<const Strategy> Strategies();
absl::StatusOr<const Strategy*> FindStrategy(std::string_view name);

}  // namespace matchprobe::dating
