// Rounds, bounds and simulations of an app.
#include "core/app/planner.h"

#include "core/app/bounds.h"
#include "core/app/simulator.h"
#include "server/kinds/app/pool.h"
#include "server/kinds/app/records.h"

namespace matchprobe::server {
namespace {

NextRound Describe(const app::Pool& pool, const app::RoundPlan& plan) {
  if (plan.empty_reason) return {.round = plan.round, .empty_reason = *plan.empty_reason};
  return {.round = plan.round, .sit_outs = SitOutsOf(pool, plan), .memory = ToProto(plan)};
}

absl::StatusOr<app::Truth> ReadTruth(const app::Pool& pool, const v1::Truth& truth) {
  ASSIGN_OR_RETURN(const auto reports, TryAll("reports", truth.reports(), ToDatingReport));
  return ResolveTruth(pool, reports);
}

class AppPlanner final : public RoundPlanner {
 public:
  AppPlanner(const app::Pool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  absl::StatusOr<Bounds> ProveBounds() override { return EstimateBounds(pool_, stop_); }

  absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                  const simulation::Workers& workers) override {
    app::Experiment experiment{StrategiesNamed(trials.strategies, app::FindStrategy), trials.count};
    if (trials.truth != nullptr) {
      ASSIGN_OR_RETURN(experiment.truth, ReadTruth(pool_, *trials.truth));
    }
    return app::Simulate(pool_, experiment, workers, stop_);
  }

  absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes) override {
    if (max_probes)
      return At("max_probes",
                Error(reason::kInvalidValue, "an app has no tables; leave this unset"));
    ASSIGN_OR_RETURN(plan_, app::PlanRound(pool_, pool_.settings().seed, stop_));
    return Describe(pool_, plan_);
  }

  NextRound Revalidate(const AnyPool& changed) override {
    const app::Pool& pool = dynamic_cast<const AppPool&>(changed).core();
    app::Revalidate(pool, plan_);
    return Describe(pool, plan_);
  }

 private:
  const app::Pool& pool_;
  const StopToken& stop_;
  app::RoundPlan plan_;
};

}  // namespace

absl::Status AppPool::CheckServes(const std::string& strategy) const {
  return app::FindStrategy(strategy).status();
}

absl::Status AppPool::CheckTruth(const v1::Truth& truth) const {
  return ReadTruth(pool_, truth).status();
}

std::unique_ptr<RoundPlanner> AppPool::MakeRoundPlanner(const StopToken& stop) const {
  return std::make_unique<AppPlanner>(pool_, stop);
}

absl::StatusOr<NextRound> AppPool::DraftProbe(const v1::CreateProbeRequest& /*request*/,
                                              bool /*is_new_round*/) const {
  return WrongKind("takes a like or a pass for any pair, with no probe");
}

absl::StatusOr<format::Record> AppPool::TopUp(ParticipantId viewer) const {
  ASSIGN_OR_RETURN(const std::vector<app::Showing> views, app::TopUp(pool_, viewer));
  format::Record record;
  record.mutable_event()->mutable_views_added();
  *record.mutable_packed() = ToProto(views);
  record.mutable_packed()->set_round(pool_.round_count());
  return record;
}

}  // namespace matchprobe::server
