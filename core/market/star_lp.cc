#include "core/market/star_lp.h"

#include <algorithm>
#include <cmath>

#include "core/market/soft_star.h"
#include "core/pairing/star.h"

namespace matchprobe::market {
namespace {

// Temperatures are shares of what a cohort earns by a sale.
constexpr double kFirstTemperature = 0.25;
constexpr double kCooling = 0.6;
constexpr int kStages = 11;
// A stage takes as many steps as fit into this many cells of the recurrence, within limits.
constexpr size_t kCellsPerStage = 20'000'000;
constexpr size_t kFewestSteps = 2;
constexpr size_t kMostSteps = 60;
// In units of Sinkhorn's step. Much more makes prices cycle.
constexpr double kLeastHaste = 0.7;
constexpr double kHastening = 1.2;
constexpr double kMostHaste = 2.8;
// A ray with less than this share of its item's demand, and of its cohort, sits out the stage.
constexpr double kNegligibleShare = 1e-4;
constexpr double kNegligibleUnits = 1e-3;

// The cohort's patience, lowered if its star would otherwise be too large.
std::optional<int> StarPatience(const Cohort& cohort) {
  constexpr int kMostCells = 160'000;
  constexpr int kAlwaysAllowed = 16;
  if (!cohort.patience) return std::nullopt;
  const int allowed = kMostCells / static_cast<int>(cohort.interests.size());
  return std::min(*cohort.patience, std::max(allowed, kAlwaysAllowed));
}

class Annealer {
 public:
  Annealer(const Outlook& outlook, const StopToken& stop)
      : outlook_(outlook),
        stop_(stop),
        stars_(outlook.cohorts.size()),
        markets_(outlook.supply.size()) {}

  // Sets `solution` to the mean of the stage's later steps, unless the token fires.
  void RunStage(double temperature, StarSolution& solution) {
    for (size_t c = 0; c < stars_.size(); ++c) Reset(c, temperature);
    if (!Step()) return;
    const size_t steps = std::clamp(kCellsPerStage / (1 + Prune()), kFewestSteps, kMostSteps);
    const size_t counted = (steps + 1) / 2;
    StarSolution mean{.prices = IdVector<ItemId, double>(markets_.size()),
                      .sales = IdVector<ItemId, std::vector<Sale>>(markets_.size())};
    for (size_t left = steps; left > 0; --left) {
      if (!Step()) return;
      if (left <= counted) AddTo(mean, 1.0 / static_cast<double>(counted));
    }
    for (std::vector<Sale>& sales : mean.sales) {
      std::erase_if(sales, [](const Sale& sale) { return sale.units < kNegligibleUnits; });
    }
    solution = std::move(mean);
  }

 private:
  struct Star {
    std::vector<SoftRay> rays;
    double temperature = 0;
  };

  // That of one item.
  struct Market {
    double price = 0;
    double demand = 0;
    double slope = 0;   // How fast the demand falls with the price.
    double stride = 0;  // The rise in price that divides the demand by e.
    double haste = 0;   // Grows while the price keeps moving one way.
    double excess = 0;  // The logarithm of demand over supply.
  };

  // Brings all the cohort's rays back, and cools it.
  void Reset(size_t c, double temperature) {
    Star& star = stars_[c];
    double sold = 0;
    double earned = 0;
    for (const SoftRay& ray : star.rays) {
      sold += ray.rate * ray.p;
      earned += ray.rate * ray.p * ray.weight;
    }
    double largest = 0;
    star.rays.clear();
    for (const Interest& interest : outlook_.cohorts[c].interests) {
      if (!outlook_.IsLive(interest)) continue;
      star.rays.push_back({interest.item, interest.probability, interest.weight});
      largest = std::max(largest, interest.weight);
    }
    star.temperature = star.temperature == 0
                           ? std::max(temperature * largest, 1e-100)
                           : std::clamp(sold > 0 ? temperature * earned / sold : 0,
                                        star.temperature / 3, star.temperature);
  }

  // Finds the demand at the present prices, and moves them. False if the token fires.
  bool Step() {
    for (Market& market : markets_) market.demand = market.slope = 0;
    for (size_t c = 0; c < stars_.size(); ++c) {
      if (stop_.Poll()) return false;
      const Cohort& cohort = outlook_.cohorts[c];
      Star& star = stars_[c];
      for (SoftRay& ray : star.rays) ray.reward = ray.weight - markets_[ray.item].price;
      solver_.Solve(star.rays, StarPatience(cohort), star.temperature);
      for (const SoftRay& ray : star.rays) {
        const double units = cohort.count * ray.rate * ray.p;
        markets_[ray.item].demand += units;
        markets_[ray.item].slope += units / star.temperature;
      }
    }
    for (const ItemId item : markets_.ids()) {
      if (outlook_.supply[item] > 0) Move(markets_[item], outlook_.supply[item]);
    }
    return true;
  }

  static void Move(Market& market, double supply) {
    if (market.slope > 0) market.stride = std::min(market.demand / market.slope, kMaxWeight);
    constexpr double kLeastDemand = 0.02;  // Limits the fall of a price that nobody pays.
    const double excess = std::log(std::max(market.demand / supply, kLeastDemand));
    market.haste =
        excess * market.excess > 0 ? std::min(kMostHaste, market.haste * kHastening) : kLeastHaste;
    market.excess = excess;
    market.price = std::max(0.0, market.price + market.haste * market.stride * excess);
    if (market.price == 0) market.excess = 0;
  }

  // Returns the cells that a step then takes.
  size_t Prune() {
    size_t cells = markets_.size();
    for (size_t c = 0; c < stars_.size(); ++c) {
      const Cohort& cohort = outlook_.cohorts[c];
      std::erase_if(stars_[c].rays, [&](const SoftRay& ray) {
        const double demand = markets_[ray.item].demand;
        return cohort.count * ray.rate * ray.p <
                   kNegligibleShare * std::min(demand, cohort.count) ||
               (ray.rate == 0 && markets_[ray.item].price == 0);
      });
      constexpr int kCellsPerSort = 4;
      cells += stars_[c].rays.size() * (StarPatience(cohort).value_or(1) + kCellsPerSort);
    }
    return cells;
  }

  void AddTo(StarSolution& mean, double share) const {
    for (const ItemId item : markets_.ids()) mean.prices[item] += share * markets_[item].price;
    // An item has the same rays in every step of a stage, and meets them in the same order.
    IdVector<ItemId, size_t> met(markets_.size());
    for (size_t c = 0; c < stars_.size(); ++c) {
      for (const SoftRay& ray : stars_[c].rays) {
        std::vector<Sale>& sales = mean.sales[ray.item];
        if (met[ray.item] == sales.size()) sales.push_back({.cohort = c});
        Sale& sale = sales[met[ray.item]++];
        const double units = share * outlook_.cohorts[c].count * ray.rate * ray.p;
        if (units == 0) continue;
        const double reserve = ray.weight - ray.reward + ray.lead / (ray.rate * ray.p);
        sale.units += units;
        sale.reserve += (std::min(reserve, ray.weight) - sale.reserve) * (units / sale.units);
      }
    }
  }

  const Outlook& outlook_;
  const StopToken& stop_;
  std::vector<Star> stars_;
  IdVector<ItemId, Market> markets_;
  SoftStarSolver solver_;
};

}  // namespace

StarSolution SolveStarLp(const Outlook& outlook, const StopToken& stop) {
  StarSolution solution{.prices = IdVector<ItemId, double>(outlook.supply.size()),
                        .sales = IdVector<ItemId, std::vector<Sale>>(outlook.supply.size())};
  Annealer annealer(outlook, stop);
  double temperature = kFirstTemperature;
  for (int stage = 0; stage < kStages && !stop.fired(); ++stage, temperature *= kCooling) {
    annealer.RunStage(temperature, solution);
  }
  return solution;
}

double StarBound(const Outlook& outlook, const IdVector<ItemId, double>& prices,
                 const StopToken& stop) {
  double bound = outlook.Rent(prices);
  pairing::ExactStar solver;
  std::vector<pairing::Ray> rays;
  for (const Cohort& cohort : outlook.cohorts) {
    rays.clear();
    double value = 0;  // No buyer brings more than the largest reward.
    for (const Interest& interest : cohort.interests) {
      const double reward = interest.weight - prices[interest.item];
      if (reward <= 0 || !outlook.IsLive(interest)) continue;
      rays.push_back({static_cast<pairing::EndId>(interest.item), interest.probability, reward});
      value = std::max(value, reward);
    }
    if (!stop.Poll()) {
      // A bound may raise patience, but not lower it.
      const auto patience =
          StarPatience(cohort) == cohort.patience ? cohort.patience : std::nullopt;
      value = solver.Solve(rays, patience);
    }
    bound += cohort.count * value;
  }
  return bound;
}

}  // namespace matchprobe::market
