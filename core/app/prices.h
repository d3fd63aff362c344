// The LP that decides who sees whom first. The scarce thing is the views of those whom many like.
//
// Each user has two rows: their views in this round, and those in all the later rounds together.
// Each pair is used at most once, by one of these columns, where y_u is the chance that u says yes:
//
//                        u now   u later   v now   v later
//   both at once           1                 1
//   u first                1                         y_u      (and the same for v)
//   u first, but later               1               y_u      (both at once, if one round is left)
//   v, if u has seen v                       1
//   the same, but later                              y_u
//
// A column is worth the pair's value, less a discount for each wait.
//
// It is solved through its prices alone. Given those, each pair spreads itself over its columns by
// a softmax of their profits, and each price moves toward the one at which its row is just full.
// The softmax sharpens as the prices settle. The work is a fixed number of passes over the pairs,
// and any prices give a bound, by duality.
#pragma once

#include <array>

#include "core/app/position.h"

namespace matchprobe::app {

// Of one user's views: a number, or a price for each.
struct Views {
  float now = 0;
  float later = 0;
};

using Prices = IdVector<ParticipantId, Views>;

struct Horizon {
  int later_rounds = 0;
  float discount = 1;
};

Prices FindPrices(const Position& position, Horizon horizon, const StopToken& stop);

// At least the LP's optimum, and near it at the prices that were found for it.
double BoundAt(const Position& position, Horizon horizon, const Prices& prices);

// The shares of a pair that have a view in this round.
struct Shares {
  float together = 0;
  std::array<float, 2> alone{};  // For each of its users.
};

Shares SharesAt(const Prospect& prospect, Horizon horizon, const Prices& prices);

}  // namespace matchprobe::app
