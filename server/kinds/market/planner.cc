// Guides, previews, bounds and simulations of a market pool.

#include "core/market/bounds.h"
#include "core/market/preview.h"
#include "core/market/simulator.h"
#include "server/kinds/market/messages.h"
#include "server/kinds/market/pool.h"

namespace matchprobe::server {
namespace {

constexpr int kMostOffersPreviewed = 20;

class MarketPlanner final : public Planner {
 public:
  MarketPlanner(const market::Pool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  absl::StatusOr<Bounds> ProveBounds() override { return market::ProveBounds(pool_, stop_); }

  absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                  const simulation::Workers& workers) override {
    return market::Simulate(
        pool_, {StrategiesNamed(trials.strategies, market::FindStrategy), trials.count}, workers,
        stop_);
  }

 private:
  const market::Pool& pool_;
  const StopToken& stop_;
};

}  // namespace

absl::StatusOr<format::Guide> MarketPool::MakeGuide(const StopToken& stop) const {
  ASSIGN_OR_RETURN(const market::Guide guide, market::MakeGuide(pool_, stop));
  return EncodeGuide(guide);
}

v1::Plan MarketPool::PreviewVisits() const {
  v1::Plan plan;
  SetOrigin(plan, Round{pool_.settings().strategy, pool_.guide().cut_short});
  SetGuarantee(plan, pool_.guarantee());
  for (const market::TypeId type : pool_.state().buyer_types.ids()) {
    const market::Preview preview = PreviewVisit(pool_, type, kMostOffersPreviewed);
    v1::VisitPlan& visit = *plan.add_visits();
    visit.set_buyer_type(pool_[type].id);
    visit.set_has_more(preview.has_more);
    visit.set_expected_weight(preview.expected_weight);
    for (const market::Interest& offer : preview.offers) visit.add_items(pool_[offer.item].id);
    if (preview.offers.empty()) continue;
    *plan.add_probes() = DescribeOffer(pool_, "", preview.offers.front(), std::nullopt);
    if (pool_[type].expected_arrivals == 0) continue;
    const double share = pool_[type].expected_arrivals / pool_.expected_arrivals();
    plan.set_expected_weight(plan.expected_weight() + share * preview.expected_weight);
  }
  if (plan.probes().empty()) plan.set_empty_reason(v1::EMPTY_REASON_NO_CANDIDATES);
  return plan;
}

std::unique_ptr<Planner> MarketPool::MakePlanner(const StopToken& stop) const {
  return std::make_unique<MarketPlanner>(pool_, stop);
}

}  // namespace matchprobe::server
