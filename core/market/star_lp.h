// The star LP of a market (Borodin and MacRury): give each cohort a mix of lists, to be offered in
// order, that earns the most while no item sells more than its supply in expectation. Its dual is
//
//   minimise over prices >= 0   sum_a s_a price_a + sum_b e_b V_b(w - price),
//
// where V_b is the value of cohort b's star; see core/pairing/star.h. Any prices bound what every
// strategy can expect, and the best are never above LP3.
//
// The method is derived. Ten thousand items share the lists of a hundred types, which is too many
// for a method that finds one list at a time. So the star's max becomes a soft max, under which a
// cohort tries all good lists at once. Each price then moves by the logarithm of demand over
// supply, as in Sinkhorn's scaling, while the temperature falls.
#pragma once

#include <vector>

#include "core/market/outlook.h"
#include "core/stop_token.h"

namespace matchprobe::market {

// What one cohort buys of one item.
struct Sale {
  size_t cohort = 0;
  double units = 0;
  double reserve = 0;  // The price at which the cohort would rather be shown something else.
};

// Near the optimum, and the nearer the smaller the pool.
struct StarSolution {
  IdVector<ItemId, double> prices;
  IdVector<ItemId, std::vector<Sale>> sales;
};

// Stops on work done. If the token fires first, the solution is a rougher one.
StarSolution SolveStarLp(const Outlook& outlook, const StopToken& stop);

// The dual's value at these prices, or more if the token fires.
double StarBound(const Outlook& outlook, const IdVector<ItemId, double>& prices,
                 const StopToken& stop);

}  // namespace matchprobe::market
