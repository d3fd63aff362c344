#include "core/market/lookahead.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

#include "core/market/outlook.h"
#include "core/market/star_lp.h"
#include "core/pairing/star.h"

namespace matchprobe::market {
namespace {

constexpr size_t kMaxBids = 4;  // For one item.
constexpr size_t kManyBids = 128;
constexpr int kShortlist = 32;  // Also the most offers that are planned ahead.

Bid Merge(Bid a, Bid b) {
  const double rate = a.rate + b.rate;
  return {std::lerp(a.value, b.value, b.rate / rate), rate};
}

// Merges the neighbours that differ least, until few are left.
void Condense(std::vector<Bid>& bids) {
  std::ranges::sort(bids, std::greater(), [](const Bid& b) { return std::pair(b.value, b.rate); });
  // The search below is quadratic, so a long list is first merged in pairs.
  while (bids.size() > kManyBids) {
    std::vector<Bid> halved;
    for (size_t i = 0; i < bids.size(); i += 2) {
      halved.push_back(i + 1 < bids.size() ? Merge(bids[i], bids[i + 1]) : bids[i]);
    }
    bids = std::move(halved);
  }
  const auto loss = [&](size_t i) {
    const double step = bids[i].value - bids[i + 1].value;
    return step * step * bids[i].rate * bids[i + 1].rate / (bids[i].rate + bids[i + 1].rate);
  };
  while (bids.size() > kMaxBids) {
    size_t best = 0;
    for (size_t i = 1; i + 1 < bids.size(); ++i) {
      if (loss(i) < loss(best)) best = i;
    }
    bids[best] = Merge(bids[best], bids[best + 1]);
    bids.erase(bids.begin() + static_cast<ptrdiff_t>(best) + 1);
  }
}

// Two adjustments to the LP's sales were found by experiment. The LP lacks the demand that its
// price turns away, so sales at that price gain a standard deviation. And a reserve takes for
// granted that other prices stand still, so a bid lies halfway between it and the price.
std::vector<Bid> BidsFor(std::span<const Sale> sales, double price, double supply,
                         double arrivals) {
  double demand = 0;
  for (const Sale& sale : sales) demand += sale.units;
  std::vector<Bid> bids;
  for (const Sale& sale : sales) {
    const double served = sale.units * std::min(1.0, supply / demand);
    const double marginal = price > 0 ? price / std::max(price, sale.reserve) : 0;
    const double units = served * (1 + marginal / std::sqrt(supply));
    bids.push_back({std::midpoint(price, sale.reserve), units / arrivals});
  }
  Condense(bids);
  return bids;
}

struct Candidate {
  double score = 0;
  ItemId item{};
  double p = 0;
  double reward = 0;
};

// The `count` items on offer with the highest positive score(p, reward). Ties go to the first.
std::vector<Candidate> Best(const Pool& pool, const Visit& visit, size_t count, const auto& score) {
  const IdVector<ItemId, double>& prices = pool.PricesFor(visit);
  std::vector<Candidate> best;
  best.reserve(2 * count);
  double floor = 0;
  const auto trim = [&] {
    if (best.size() <= count) return;
    std::ranges::nth_element(best, best.begin() + static_cast<ptrdiff_t>(count) - 1, {},
                             [](const Candidate& c) { return std::pair(-c.score, c.item); });
    best.resize(count);
    floor = best.back().score;
  };
  auto declined = visit.declined.begin();
  for (const Interest& interest : pool.InterestsOf(visit.type)) {
    const double reward = interest.weight - prices[interest.item];
    const double value = score(interest.probability, reward);
    if (!(value > floor)) continue;  // Also 0 times an infinite price.
    while (declined != visit.declined.end() && *declined < interest.item) ++declined;
    if (declined != visit.declined.end() && *declined == interest.item) continue;
    best.push_back({value, interest.item, interest.probability, reward});
    if (best.size() == 2 * count) trim();
  }
  trim();
  return best;
}

struct List {
  std::optional<ItemId> first;
  double value = 0;
};

List BestList(std::vector<Candidate>& shortlist, int patience) {
  std::ranges::sort(shortlist, {}, &Candidate::item);
  shortlist.erase(std::ranges::unique(shortlist, {}, &Candidate::item).begin(), shortlist.end());
  std::vector<pairing::Ray> rays;
  rays.reserve(shortlist.size());
  for (const Candidate& candidate : shortlist) {
    rays.push_back({static_cast<pairing::EndId>(rays.size()), candidate.p, candidate.reward});
  }
  pairing::ExactStar solver;
  List best{.value = solver.Solve(rays, patience)};
  solver.Walk([&](const pairing::Ray* ray, const pairing::Opening& /*opening*/) {
    if (ray != nullptr && !best.first) best.first = shortlist[Index(ray->end)].item;
  });
  return best;
}

}  // namespace

absl::StatusOr<Guide> CollectBids(const Pool& pool, const StopToken& stop) {
  const Outlook outlook = ArrivalsToCome(pool);
  const StarSolution solution = SolveStarLp(outlook, stop);
  Guide guide;
  for (const ItemId item : solution.sales.ids()) {
    guide.bids.Add(BidsFor(solution.sales[item], solution.prices[item], outlook.supply[item],
                           pool.ArrivalsLeft()));
  }
  return guide;
}

std::optional<ItemId> ChooseByStar(const Pool& pool, const Visit& visit) {
  const auto only = [](const std::vector<Candidate>& best) {
    return best.empty() ? std::nullopt : std::optional(best.front().item);
  };
  const auto unseen = std::ssize(pool.InterestsOf(visit.type)) - std::ssize(visit.declined);
  if (!visit.patience_left || *visit.patience_left >= unseen) {
    return only(Best(pool, visit, 1, [](double p, double reward) { return p > 0 ? reward : 0; }));
  }
  // An offer adds p (reward - f) to the value f of those after it. That runs from 0, for the last
  // offer, to less than the value of the whole list.
  const auto gain_over = [](double f) {
    return [f](double p, double reward) { return p * (reward - f); };
  };
  const int patience = std::min(*visit.patience_left, kShortlist);
  if (patience == 1) return only(Best(pool, visit, 1, gain_over(0)));
  std::vector<Candidate> shortlist = Best(pool, visit, kShortlist, gain_over(0));
  const List list = BestList(shortlist, patience);
  if (shortlist.size() < kShortlist) return list.first;
  std::ranges::copy(Best(pool, visit, patience, gain_over(list.value)),
                    std::back_inserter(shortlist));
  return BestList(shortlist, patience).first;
}

}  // namespace matchprobe::market
