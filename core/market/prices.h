// What a unit is worth if it is kept for later buyers (derived).
//
// The bids for an item arrive as Poisson streams. With k units free, selling one now forgoes the
// k-th highest bid to come. For bids of values v_1 > v_2 > ..., and m arrivals left, its mean is
//
//   price(k, m) = sum_j (v_j - v_{j+1}) Pr[Poisson(m (rate_1 + ... + rate_j)) >= k].
//
// That rises as units go, and falls to 0 as the arrivals run out.
#pragma once

#include <cstddef>
#include <span>

#include "core/market/state.h"

namespace matchprobe::market {

// Infinite if no unit is free.
double Price(std::span<const Bid> bids, int free_units, double arrivals_left);

// Spreads the work of keeping prices up to date. Items take turns, and each is priced for the count
// of arrivals at its next turn. So an arrival moves few prices, and none depends on the past.
class Turns {
 public:
  explicit Turns(const Guide& guide);

  size_t period() const { return period_; }
  // The first count from `arrivals` on that is the item's turn.
  size_t Next(ItemId item, size_t arrivals) const {
    return arrivals + (Index(item) + period_ - arrivals % period_) % period_;
  }

 private:
  size_t period_;
};

}  // namespace matchprobe::market
