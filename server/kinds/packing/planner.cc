// Rounds, bounds and simulations of a packing pool.

#include "core/packing/planner.h"

#include "core/packing/bounds.h"
#include "core/packing/simulator.h"
#include "server/kinds/packing/messages.h"
#include "server/kinds/packing/pool.h"

namespace matchprobe::server {
namespace {

NextRound Describe(const packing::Pool& pool, const packing::RoundPlan& plan) {
  NextRound next{plan.round, {}, plan.empty_reason, plan.guarantee};
  for (const packing::ItemId item : plan.items) next.probes.push_back(DescribeProbe(pool, {item}));
  SetTurns(next.memory, plan.schedule);
  return next;
}

class PackingPlanner final : public RoundPlanner {
 public:
  PackingPlanner(const packing::Pool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  absl::StatusOr<Bounds> ProveBounds() override { return packing::ProveBounds(pool_, stop_); }

  absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                  const simulation::Workers& workers) override {
    return packing::Simulate(
        pool_, {StrategiesNamed(trials.strategies, packing::FindStrategy), trials.count}, workers,
        stop_);
  }

  absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes) override {
    ASSIGN_OR_RETURN(plan_, packing::PlanRound(pool_, {pool_.settings().seed, max_probes}, stop_));
    return Describe(pool_, plan_);
  }

  NextRound Revalidate(const AnyPool& changed) override {
    const packing::Pool& pool = dynamic_cast<const PackingPool&>(changed).core();
    packing::Revalidate(pool, plan_);
    return Describe(pool, plan_);
  }

 private:
  const packing::Pool& pool_;
  const StopToken& stop_;
  packing::RoundPlan plan_;
};

}  // namespace

std::unique_ptr<RoundPlanner> PackingPool::MakeRoundPlanner(const StopToken& stop) const {
  return std::make_unique<PackingPlanner>(pool_, stop);
}

absl::StatusOr<NextRound> PackingPool::DraftProbe(const v1::CreateProbeRequest& request,
                                                  bool /*is_new_round*/) const {
  RETURN_IF_ERROR(CheckLacks(request, {v1::CreateProbeRequest::kParticipantsFieldNumber,
                                       v1::CreateProbeRequest::kDonorsFieldNumber}));
  ASSIGN_OR_RETURN(const packing::ItemId item, At("item", pool_.FindItem(request.item())));
  RETURN_IF_ERROR(pool_.Draft(item, pool_.round_count()).status());
  return Describe(pool_, {.items = {item}});
}

}  // namespace matchprobe::server
