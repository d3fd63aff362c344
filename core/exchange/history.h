// Draws who comes to a programme and who leaves it, over some periods.
//
// A newcomer is a copy of one of the pool's own, with their donors, cPRA and blood groups, but with
// arcs of their own. A donor whose blood group fits has an arc to them as often as such donors of
// the pool have one to the original. Its score is that of any of the pool's arcs.
#pragma once

#include "core/exchange/pool.h"

namespace matchprobe::exchange {

// The rates are for one period.
struct Timeline {
  int periods = 1;
  double arrivals = 0;    // Recipients, from the second period on. Non-directed donors come in the
                          // pool's proportion.
  double departures = 0;  // The chance that someone leaves for good.
  double absences = 0;    // The chance that they miss the period.
};

// The pool with its newcomers, and with a stay for every recipient and non-directed donor. Those
// who have one keep it.
State DrawHistory(const Pool& pool, const Timeline& timeline, uint64_t seed);

// Up to the last arrival or departure in the pool's own stays. None if it has no stays.
std::optional<int> PeriodsOfStays(const Pool& pool);

}  // namespace matchprobe::exchange
