// What a pool derives from its guide. All of it is a function of the present state.

#include <algorithm>
#include <cmath>

#include "core/market/pool.h"
#include "core/random.h"
#include "status/reason.h"

namespace matchprobe::market {

absl::Status Pool::SetGuide(Guide guide) {
  if (guide.strategy != settings().strategy || guide.arrivals > arrival_count() ||
      guide.bids.size() > state_.items.size() || guide.plans.size() > state_.buyer_types.size()) {
    return Error(reason::kInvalidValue, "the guide was made for another pool or strategy");
  }
  if (guide.arrivals < arrival_count()) ++state_.disturbances;
  state_.guide = std::move(guide);
  state_.drift = 0;
  RepriceAll();
  DrawAllCopies();
  return absl::OkStatus();
}

bool Pool::KeepsGuideAfter(std::span<const ItemUpdate> updates) const {
  constexpr double kMostDrift = 0.02;
  double drift = state_.drift;
  for (const ItemUpdate& update : updates) {
    const absl::StatusOr<ItemId> item = FindItem(update.id);
    if (!item.ok() || update.withdrawn) return false;
    drift += DriftBy(*item, update.restock);
  }
  return guide().plans.empty() && !guide().cut_short &&
         drift <= kMostDrift * static_cast<double>(state_.items.size());
}

double Pool::DriftBy(ItemId item, int64_t restock) const {
  const int before = FreeUnits(item);
  const auto after = static_cast<int>(before + std::clamp<int64_t>(restock, -before, kMaxCount));
  if (before == 0 || after == 0) return before == after ? 0 : 1;
  if (Index(item) >= guide().bids.size()) return 0;
  const auto price = [&](int units) { return Price(guide().bids[item], units, ArrivalsLeft()); };
  const double highest = price(std::min(before, after));
  return highest > 0 ? 1 - price(std::max(before, after)) / highest : 0;
}

std::optional<Guarantee> Pool::guarantee() const {
  if (!guide().ratio || guide().disturbances != state_.disturbances ||
      arrival_count() > std::round(expected_arrivals_)) {
    return std::nullopt;
  }
  return Guarantee{.ratio = *guide().ratio, .since_round = guide().arrivals + 1};
}

const IdVector<ItemId, double>& Pool::PricesFor(const Visit& visit) const {
  return Index(visit.buyer) < state_.buyers.size() ? prices_ : next_prices_;
}

bool Pool::IsFirstOfCopy(const Visit& visit) const {
  const std::optional<Copy> copy = DrawCopy(visit.buyer, visit.type);
  if (!copy) return false;
  // One who came before the guide goes on, if they were being served.
  if (static_cast<int>(visit.buyer) < guide().arrivals) return !OffersTo(visit.buyer).empty();
  const auto first = first_buyers_.find(*copy);
  return first == first_buyers_.end() || first->second == visit.buyer;
}

double Pool::PriceAt(ItemId item, size_t arrivals) const {
  if (Index(item) >= guide().bids.size() || guide().bids[item].empty()) {
    return Price({}, FreeUnits(item), 0);
  }
  return Price(guide().bids[item], FreeUnits(item),
               expected_arrivals_ - static_cast<double>(turns_.Next(item, arrivals)));
}

void Pool::Reprice(ItemId item) {
  prices_[item] = PriceAt(item, state_.buyers.size());
  next_prices_[item] = PriceAt(item, state_.buyers.size() + 1);
}

void Pool::RepriceAll() {
  turns_ = Turns(guide());
  prices_ = next_prices_ = IdVector<ItemId, double>(state_.items.size());
  for (const ItemId item : state_.items.ids()) Reprice(item);
}

std::optional<Pool::Copy> Pool::DrawCopy(BuyerId buyer, TypeId type) const {
  if (Index(type) >= guide().plans.size()) return std::nullopt;
  Rng rng(DeriveSeed(DeriveSeed(settings().seed, "copy"), Index(buyer)));
  return Copy(type, static_cast<int64_t>(rng.Uniform() * guide().plans[type].copies));
}

void Pool::DrawAllCopies() {
  first_buyers_.clear();
  for (const BuyerId id : IdRange<BuyerId>(guide().arrivals, state_.buyers.size())) {
    if (const auto copy = DrawCopy(id, state_.buyers[id].type)) first_buyers_.emplace(*copy, id);
  }
}

void Pool::FollowArrival() {
  const size_t arrivals = state_.buyers.size();
  const auto buyer = static_cast<BuyerId>(arrivals - 1);
  if (const auto copy = DrawCopy(buyer, state_.buyers[buyer].type)) {
    first_buyers_.emplace(*copy, buyer);
  }
  const auto for_turn = [&](size_t turn, const auto& update) {
    for (size_t i = turn % turns_.period(); i < guide().bids.size(); i += turns_.period()) {
      if (const auto item = static_cast<ItemId>(i); !guide().bids[item].empty()) update(item);
    }
  };
  for_turn(arrivals - 1, [&](ItemId item) { prices_[item] = next_prices_[item]; });
  for_turn(arrivals, [&](ItemId item) { next_prices_[item] = PriceAt(item, arrivals + 1); });
}

}  // namespace matchprobe::market
