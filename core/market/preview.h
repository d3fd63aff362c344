// What a market pool would do next. The prices that go with it are Pool::next_prices().
#pragma once

#include <vector>

#include "core/market/pool.h"

namespace matchprobe::market {

struct Preview {
  std::vector<Interest> offers;  // In order.
  double expected_weight = 0;    // Of these offers.
  bool has_more = false;
};

// What a buyer of this type who arrived now would be shown if they kept declining, up to
// `max_offers`. Each offer takes as long as NextOffer() does.
Preview PreviewVisit(const Pool& pool, TypeId type, int max_offers);

}  // namespace matchprobe::market
