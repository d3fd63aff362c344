#include "core/market/outlook.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <tuple>

namespace matchprobe::market {
namespace {

void AddCohort(const Pool& pool, TypeId type, std::optional<int> patience, double count,
               const std::vector<ItemId>& seen, Outlook& outlook) {
  std::span<const Interest> interests = pool.InterestsOf(type);
  if (!seen.empty()) {
    std::vector<Interest> unseen(interests.begin(), interests.end());
    std::erase_if(unseen, [&](const Interest& interest) {
      return std::ranges::count(seen, interest.item) > 0;
    });
    interests = *outlook.own_interests.emplace_back(
        std::make_shared<std::vector<Interest>>(std::move(unseen)));
  }
  if (count <= 0 || patience.value_or(1) <= 0 || interests.empty()) return;
  if (patience >= std::ssize(interests)) patience.reset();
  outlook.cohorts.push_back({type, count, patience, interests});
}

}  // namespace

Outlook ArrivalsToCome(const Pool& pool) {
  Outlook outlook;
  for (const ItemId item : pool.state().items.ids()) outlook.supply.Add(pool.FreeUnits(item));
  for (const Probe& offer : pool.state().offers) {
    if (offer.outcome != Outcome::kPending) continue;
    outlook.supply[offer.item] += 1 - offer.probability;
    outlook.pending_weight += offer.probability * offer.weight;
  }
  if (pool.ArrivalsLeft() == 0) return outlook;
  const double share = pool.ArrivalsLeft() / pool.expected_arrivals();
  for (const TypeId type : pool.state().buyer_types.ids()) {
    AddCohort(pool, type, pool.PatienceOf(type), share * pool[type].expected_arrivals, {}, outlook);
  }
  return outlook;
}

Outlook AllBuyersLeft(const Pool& pool) {
  constexpr size_t kMostOwnInterests = 100'000;
  size_t own_interests = 0;
  std::map<std::tuple<TypeId, std::optional<int>, std::vector<ItemId>>, double> counts;
  for (const BuyerId buyer : pool.state().buyers.ids()) {
    const BuyerStatus status = pool.StatusOf(buyer);
    if (status != BuyerStatus::kWaiting && status != BuyerStatus::kPending) continue;
    Visit visit = pool.VisitOf(buyer);
    std::vector<ItemId> seen(visit.declined.begin(), visit.declined.end());
    double chance = 1;
    if (status == BuyerStatus::kPending) {
      const Probe& offer = pool[*pool.Engagement(buyer)];
      if (visit.patience_left) --*visit.patience_left;
      seen.push_back(offer.item);
      chance -= offer.probability;
    }
    own_interests += pool.InterestsOf(visit.type).size();
    if (own_interests > kMostOwnInterests) seen.clear();
    counts[{visit.type, visit.patience_left, std::move(seen)}] += chance;
  }
  Outlook outlook = ArrivalsToCome(pool);
  for (const auto& [kind, count] : counts) {
    const auto& [type, patience, seen] = kind;
    AddCohort(pool, type, patience, count, seen, outlook);
  }
  return outlook;
}

}  // namespace matchprobe::market
