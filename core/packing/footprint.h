// What an item's results come to, taken together.
#pragma once

#include <vector>

#include "core/packing/state.h"

namespace matchprobe::packing {

struct Footprint {
  struct Use {
    ResourceId resource{};
    double chance = 0;
  };

  std::vector<Use> uses;  // All that any result uses, by ascending resource.
  double expected_weight = 0;
  double success_chance = 0;
  bool is_nested = true;  // Whether what the results use is ordered by inclusion.
};

Footprint FootprintOf(const Item& item);

}  // namespace matchprobe::packing
