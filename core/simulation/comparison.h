// Compares strategies on a pool of any kind, by playing it to its end many times under each.
//
// In each trial, all strategies meet the same hidden outcomes. The result depends on the pool's
// contents and seed, and not on the number of threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/ids.h"
#include "core/ledger.h"
#include "core/participant.h"
#include "core/proofs.h"
#include "core/simulation/trials.h"

namespace matchprobe::simulation {

// The seeds of one trial.
struct Luck {
  uint64_t choices = 0;   // For the strategy. In the first trial, the live pool's own.
  uint64_t outcomes = 0;  // For the hidden outcomes.
};

// That of the first trial, the second and so on, from 0.
Luck LuckOf(uint64_t seed, int trial);

struct Gain {
  Gain& operator+=(Gain more) {
    weight += more.weight;
    matches += more.matches;
    return *this;
  }

  double weight = 0;
  double matches = 0;
};

// In each measure.
inline Gain Highest(Gain a, Gain b) {
  return {std::max(a.weight, b.weight), std::max(a.matches, b.matches)};
}

// What has been won, by one way of counting.
struct Score {
  Gain total;
  std::vector<double> weight_before_round;
};

// One strategy's play in one trial.
struct Game {
  static constexpr int kMostRoundsNoted = 100;

  void BeginRound();
  // Notes how a probe ended, beside what it was expected to win and the most that it could have.
  void Settle(Gain actual, Gain mean, Gain most);
  // The same for one that wins `weight` or nothing.
  void Settle(bool succeeds, double probability, double weight);
  // The same for all that a pool has won between two moments, counted as it fell.
  void Settle(const Totals& before, const Totals& after);

  Score won;
  // With each probe at its expectation. It has the same mean as `won`, and most often less
  // variance.
  Score expected;
  // What some play is known to reach: this one, had all the probes of one round ended at their
  // best.
  Gain reachable;
  Gain best_this_round;
  int probes = 0;
  int rounds = 0;
  int unserved = 0;
  int crossmatches = 0;
  std::vector<ParticipantId> matched;
};

struct Contender {
  std::function<absl::StatusOr<Game>(Luck)> play;  // Thread-safe.
  bool ignores_luck = false;                       // Then one game stands for all.
  std::optional<Guarantee> guarantee;
};

struct Contest {
  std::vector<Contender> contenders;
  uint64_t seed = 0;
  int trials = 1;
  size_t participant_count = 0;
};

// Means over the trials, of what is added to the pool as it stands.
struct Performance {
  Estimate weight;
  Estimate matches;
  double probes = 0;
  double rounds = 0;
  double unserved = 0;
  double crossmatches = 0;
  std::vector<double> weight_after_round;
  std::optional<Guarantee> guarantee;
  IdVector<ParticipantId, double> match_chances;
};

struct Comparison {
  int trials = 0;                         // Fewer than were asked for if the token fired.
  std::vector<Performance> performances;  // One for each contender.
};

absl::StatusOr<Comparison> Compare(const Contest& contest, const Workers& workers,
                                   const StopToken& stop);

}  // namespace matchprobe::simulation
