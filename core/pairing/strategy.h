// A strategy is a function from a position and a random stream to what should be probed next. It
// keeps no state of its own; planner.h applies it to a pool.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/pairing/graph.h"
#include "core/pairing/position.h"
#include "core/random.h"
#include "core/settings.h"

namespace matchprobe::pairing {

// What a strategy is given. The graph has at least one edge.
struct Turn {
  const Position& position;
  const Settings& settings;
  std::optional<int> max_probes;  // For the next round: the pool's limit, or a lower one.
  Rng& rng;
};

struct Proposal {
  // An adaptive strategy gives the next round alone, and any other its whole schedule.
  Matchings rounds;
  // Proven for this graph, provided that no probe is pending and no call lowers a limit.
  std::optional<double> ratio;
  bool has_sequel = false;  // As in Schedule.
  // If not empty, the scores by which the next round is the best.
  IdVector<EdgeId, double> scores;
};

enum class Pace : uint8_t {
  kAdaptive,    // Chooses each round afresh.
  kScheduled,   // Fixes all its rounds ahead.
  kOneAtATime,  // Fixes an order ahead, and each round is one probe.
};

struct Strategy {
  const char* name;
  const char* summary;
  Pace pace;
  bool is_random;
  absl::StatusOr<Proposal> (*propose)(const Turn&);
  // If set, says why the strategy cannot serve a position.
  absl::Status (*check)(const Position&) = nullptr;
};

std::span<const Strategy> Strategies();
const Strategy& DefaultStrategy();
absl::StatusOr<const Strategy*> FindStrategy(std::string_view name);

// Says why, and quickly, if the strategy cannot serve the position.
absl::Status CheckServes(const Strategy& strategy, const Position& position);

}  // namespace matchprobe::pairing
