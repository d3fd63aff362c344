// The constants of `lookahead`. They were chosen on the benchmarks' generated families, from
// another seed than that of the published figures. A share in brackets is what is lost there, in
// mean weight, when that one is switched off.
#pragma once

#include <cstddef>

namespace matchprobe::pairing {

struct Tuning {
  // g: what later rounds count for beside this one, so that sooner wins a near tie (0.3%).
  static constexpr double kDiscount = 0.99;

  // The rounds in view are the fewest that hold this share of everyone's useful patience. To look
  // further for the sake of a few would have all the others wait (no weight, but 8% more rounds).
  static constexpr double kShareInView = 0.92;
  // Patience is of no use once the chance of being unmatched is down to this.
  static constexpr double kNegligibleChance = 0.01;
  static constexpr int kFarthest = 8;

  // Each costs a matching (0.4%). More win nothing.
  static constexpr int kCloserLooks = 3;

  // A ramp lets near ties count for something. That stands in for the chance that a first choice is
  // gone by its turn, of which a closer look has part in plain sight (0.2%).
  static constexpr double kFirstSoftness = 0.1;
  static constexpr double kCloserSoftness = 0.05;

  // The steps that balance the split (1.2%).
  static constexpr int kFirstSteps = 30;
  static constexpr int kCloserSteps = 8;
  static constexpr double kFirstStepSize = 0.15;

  // A star is solved again without each edge that it probes this often, and the loss of any other
  // is estimated (0.1%). The rates add up to its patience at most, which bounds the work.
  static constexpr double kLeastRateToSolveAgain = 0.05;

  // Where all have a table, greedy play falls behind on larger parts, and so would underrate
  // waiting.
  static constexpr size_t kMostEdgesToRollOut = 200;
  // The edges that the rollouts of one round look at. Small pools need them most, and get most
  // plays.
  static constexpr size_t kRolloutWork = 10'000;

  // A graph of more edges gets fewer steps, no closer look and no rollouts.
  static constexpr size_t kLarge = 50'000;
  static constexpr int kFirstStepsIfLarge = 12;
  // Its scores are rounded to this many binary digits. A matching takes many times longer to settle
  // near ties, which the stars cannot tell apart anyway.
  static constexpr int kDigitsIfLarge = 5;
};

}  // namespace matchprobe::pairing
