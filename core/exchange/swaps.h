// An exchange pool with cycles of two and no chains is a pairing pool, whose pairs are its two-way
// swaps. This is that pool as things stand, for the paper's strategies and bounds to work on.
#pragma once

#include "core/exchange/pool.h"
#include "core/pairing/pool.h"

namespace matchprobe::exchange {

struct Swaps {
  // Participants are numbered as the recipients are, and those who are in a pending probe are
  // paused. There is a pair for any two with arcs both ways, open or not, so that pairs keep their
  // numbers from round to round.
  pairing::Pool pool;
  IdVector<pairing::PairId, Exchange> exchanges;  // The best for each pair that is not blocked.
  // Whether nothing is lost in the translation, so that what is proven of one pool holds for both.
  // It is not so with a choice of donors, a limit on crossmatches, or a pending probe.
  bool is_exact = true;
};

Swaps AsSwaps(const Pool& pool);

}  // namespace matchprobe::exchange
