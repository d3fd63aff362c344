// What is left of a market, in expectation: the input of its linear programmes.
#pragma once

#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "core/market/pool.h"

namespace matchprobe::market {

// Buyers who are alike.
struct Cohort {
  TypeId type{};
  double count = 0;             // Positive.
  std::optional<int> patience;  // Positive. None if it sets no limit.
  std::span<const Interest> interests;
};

// It views the pool.
struct Outlook {
  // Whether the interest can earn anything.
  bool IsLive(const Interest& interest) const {
    return interest.probability * interest.weight > 0 && supply[interest.item] > 0;
  }
  // The supply at these prices.
  double Rent(const IdVector<ItemId, double>& prices) const {
    return std::inner_product(supply.begin(), supply.end(), prices.begin(), 0.0);
  }

  IdVector<ItemId, double> supply;  // Free units, and held ones at their chance of coming back.
  std::vector<Cohort> cohorts;
  double pending_weight = 0;  // Expected from the offers that are pending.
  // Of the cohorts that have seen some items already.
  std::vector<std::shared_ptr<const std::vector<Interest>>> own_interests;
};

// At most one cohort for each type: its share of the arrivals that are still expected.
Outlook ArrivalsToCome(const Pool& pool);

// Also the visits under way, by type, patience left and items seen. In a large market those items
// are forgotten, which can only raise a bound.
Outlook AllBuyersLeft(const Pool& pool);

}  // namespace matchprobe::market
