// What can be proven about a pool of any kind.
#pragma once

#include <optional>
#include <string>

namespace matchprobe {

// The most weight that any strategy can expect to add to what a pool has already won.
struct Bounds {
  double lp_bound = 0;           // From the kind's linear programme.
  double upper_bound = 0;        // The tightest proven.
  bool cut_short = false;        // They hold all the same.
  std::optional<double> lp_gap;  // If known: lp_bound <= (1 + lp_gap) times the optimum.
  // Set if the bounds are means over random draws, and so hold only up to this error.
  std::optional<double> standard_error;
};

// From round `since_round` on, the best strategy expects at most `ratio` times what this one does.
struct Guarantee {
  double ratio = 1;
  int since_round = 1;

  bool operator==(const Guarantee&) const = default;
};

// One round, by its strategy's own measure: objective <= the best round's <= bound.
struct Optimality {
  double objective = 0;
  double bound = 0;

  bool is_proven() const { return bound <= objective; }
  bool operator==(const Optimality&) const = default;
};

// One of several measures of a round, which are ranked.
struct LevelValue {
  std::string name;
  double value = 0;
  // No round that keeps the levels before it does better. None if that is not known.
  std::optional<double> bound;

  bool operator==(const LevelValue&) const = default;
};

}  // namespace matchprobe
