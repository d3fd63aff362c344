#include "core/market/outlook.h"

#include <iterator>
#include <map>

namespace matchprobe::market {
namespace {

void AddCohort(const Pool& pool, TypeId type, std::optional<int> patience, double count,
               Outlook& outlook) {
  const std::span<const Interest> interests = pool.InterestsOf(type);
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
    AddCohort(pool, type, pool.PatienceOf(type), share * pool[type].expected_arrivals, outlook);
  }
  return outlook;
}

Outlook AllBuyersLeft(const Pool& pool) {
  std::map<std::pair<TypeId, std::optional<int>>, double> counts;
  for (const BuyerId buyer : pool.state().buyers.ids()) {
    const BuyerStatus status = pool.StatusOf(buyer);
    Visit visit = pool.VisitOf(buyer);
    if (status == BuyerStatus::kWaiting) {
      counts[{visit.type, visit.patience_left}] += 1;
    } else if (status == BuyerStatus::kPending) {
      if (visit.patience_left) --*visit.patience_left;
      counts[{visit.type, visit.patience_left}] += 1 - pool[*pool.Engagement(buyer)].probability;
    }
  }
  Outlook outlook = ArrivalsToCome(pool);
  for (const auto& [kind, count] : counts) AddCohort(pool, kind.first, kind.second, count, outlook);
  return outlook;
}

}  // namespace matchprobe::market
