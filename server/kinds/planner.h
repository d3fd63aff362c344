// Long work on a pool, which must not change meanwhile.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/rounds.h"
#include "core/simulation/comparison.h"
#include "matchprobe/format/v1/format.pb.h"
#include "matchprobe/v1/simulation.pb.h"
#include "status/reason.h"

namespace matchprobe::server {

namespace format = ::matchprobe::format::v1;

class AnyPool;

// A round that is ready to start.
struct NextRound {
  bool is_empty() const { return probes.empty() && !memory.has_app_round(); }

  Round round;                    // Without its sit-outs.
  std::vector<v1::Probe> probes;  // Without ids or round. With an outcome only if it is known.
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if there are none.
  std::optional<Guarantee> guarantee;
  SitOuts sit_outs;
  // Set if the strategy follows a schedule: the rounds that are fixed to come after this one.
  std::optional<std::vector<std::vector<v1::Probe>>> later_rounds;
  format::Record memory;  // With only what the strategy must remember, and an app's views.
  int empty_rounds = 0;   // Those that pass before it.
};

struct Trials {
  std::vector<std::string> strategies;
  int count = 1;
  const v1::Truth* truth = nullptr;
};

// The methods share what they solve.
class Planner {
 public:
  virtual ~Planner() = default;

  // It may run beside any other method.
  virtual absl::StatusOr<Bounds> ProveBounds() = 0;
  virtual absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                          const simulation::Workers& workers) = 0;
};

class RoundPlanner : public Planner {
 public:
  virtual absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes) = 0;
  // After that, each call gives the next-best round, which then counts as the one that was planned.
  virtual absl::StatusOr<NextRound> PlanNextBest() {
    return Error(reason::kWrongPoolKind, "only exchange pools have next-best rounds");
  }
  // The round that was planned, for the same pool after changes that started no round.
  virtual NextRound Revalidate(const AnyPool& changed) = 0;
};

}  // namespace matchprobe::server
