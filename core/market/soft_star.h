// The recurrence of core/pairing/star.h, with a soft max at temperature T in place of the max:
//
//   lead    = p_i r_i + (1 - p_i) f(i + 1, t - 1) - f(i + 1, t),
//   f(i, t) = f(i + 1, t) + p_i T log(1 + exp(lead / (p_i T))).
//
// Item i is offered with a chance that is logistic in its lead. So a rise of d in its price divides
// a small demand by exp(d / T), however many items compete. Derived.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/market/state.h"

namespace matchprobe::market {

struct SoftRay {
  ItemId item{};
  double p = 0;
  double weight = 0;
  double reward = 0;
  // The results, for one buyer.
  double rate = 0;  // The chance that it is offered.
  double lead = 0;  // Summed over those offers, where it is positive.
};

// Keeps its memory from one star to the next.
class SoftStarSolver {
 public:
  // Sorts `rays`, and sets their results. No patience means no limit.
  void Solve(std::span<SoftRay> rays, std::optional<int> patience, double temperature);

 private:
  struct Cell {
    double choice = 0;
    double lead = 0;
  };

  std::vector<Cell> table_;
  std::vector<double> values_;
  std::vector<double> reach_;
};

}  // namespace matchprobe::market
