// How a pool of any kind is played, and the ranges of the values that operators supply.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace matchprobe {

// Each is within the range that pool.proto declares for it. An unset limit or patience means none.
struct Settings {
  std::string strategy;
  uint64_t seed = 0;
  std::optional<int> max_rounds;
  std::optional<int> max_probes_per_round;
  std::optional<int> default_patience;
  std::optional<double> alpha;
  bool continue_after_schedule = false;
  // These two are for pairing pools.
  std::optional<double> lp_gap;
  std::optional<int> max_sit_outs;

  bool operator==(const Settings&) const = default;
};

inline constexpr size_t kMaxIdBytes = 256;
// Leaves the solvers' integer and floating-point arithmetic ample headroom.
inline constexpr double kMaxWeight = 1e12;

absl::Status CheckId(std::string_view id);
absl::Status CheckLimit(std::optional<int> limit);
absl::Status CheckPatience(std::optional<int> patience);
absl::Status CheckProbability(double probability);
absl::Status CheckWeight(double weight);

// Whether a schedule that was drawn under `before` is void under `after`. What is to follow a
// schedule has no bearing on the schedule itself.
bool BearsOnSchedule(Settings before, const Settings& after);

}  // namespace matchprobe
