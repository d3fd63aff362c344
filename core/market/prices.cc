#include "core/market/prices.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace matchprobe::market {
namespace {

constexpr size_t kPricesPerTurn = 100;

// Pr[Poisson(mean) >= k]. Beyond k = 1 it is Wilson and Hilferty's approximation, within 0.005.
double PoissonTail(double mean, double k) {
  if (k == 1) return -std::expm1(-mean);
  const double z = (std::cbrt(mean / k) - 1 + 1 / (9 * k)) * 3 * std::sqrt(k);
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

}  // namespace

double Price(std::span<const Bid> bids, int free_units, double arrivals_left) {
  if (free_units <= 0) return std::numeric_limits<double>::infinity();
  if (arrivals_left <= 0) return 0;
  double price = 0;
  double rate = 0;
  double chance_higher = 0;
  for (const Bid& bid : bids) {
    rate += bid.rate;
    const double chance = PoissonTail(rate * arrivals_left, free_units);
    price += bid.value * (chance - chance_higher);
    chance_higher = chance;
  }
  return price;
}

Turns::Turns(const Guide& guide)
    : period_(1 + std::ranges::count_if(guide.bids, [](auto& bids) { return !bids.empty(); }) /
                      kPricesPerTurn) {}

}  // namespace matchprobe::market
