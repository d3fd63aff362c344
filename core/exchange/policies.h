// Compares ways to run a programme, by playing each on the same histories: the same people, and the
// same results of their crossmatches. A run is one round, whose results all come in at once.
#pragma once

#include <array>

#include "core/exchange/history.h"
#include "core/exchange/simulator.h"

namespace matchprobe::exchange {

struct Policy {
  Settings settings;
  Rules rules;
  int every = 1;  // A run ends each stretch of so many periods.
};

// The least cPRA of each band that is reported.
inline constexpr std::array kReportedBands = {0.0, 0.5, 0.85, 0.99};

// How some recipients fared.
struct Service {
  Service& operator+=(const Service& more);

  double recipients = 0;  // Those who were in the pool at some time, and had no transplant before.
  double transplants = 0;
  double periods_waited = 0;  // In all, by those who got one.
};

// Means over the trials.
struct PolicyResult {
  simulation::Estimate transplants;
  simulation::Estimate weight;
  double crossmatches = 0;
  double probes = 0;
  double rounds = 0;
  Service all;
  std::array<Service, kReportedBands.size()> by_band;  // Of those whose cPRA is known.
  std::array<Service, Index(BloodGroup::kAb) + 1> by_blood;
  std::vector<double> transplants_by_period;  // In all, by the end of each.
};

struct PolicyStudy {
  std::vector<Policy> policies;
  Timeline timeline;
  int trials = 1;
  std::optional<Truth> truth;
};

struct PolicyComparison {
  int trials = 0;  // Fewer than were asked for if the token fired.
  std::vector<PolicyResult> results;
};

absl::StatusOr<PolicyComparison> ComparePolicies(const Pool& pool, const PolicyStudy& study,
                                                 const simulation::Workers& workers,
                                                 const StopToken& stop);

}  // namespace matchprobe::exchange
