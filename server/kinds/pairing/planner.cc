// Rounds, bounds and simulations of a pairing pool.

#include "core/pairing/planner.h"

#include "core/pairing/bounds.h"
#include "core/pairing/simulator.h"
#include "core/pairing/sit_outs.h"
#include "server/kinds/pairing/messages.h"
#include "server/kinds/pairing/pool.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {
namespace {

std::vector<v1::Probe> PlannedProbes(const pairing::Pool& pool,
                                     const std::vector<pairing::PairId>& pairs) {
  std::vector<v1::Probe> probes;
  probes.reserve(pairs.size());
  for (const pairing::PairId pair : pairs) probes.push_back(PlannedProbe(pool, pair));
  return probes;
}

NextRound Describe(const pairing::Pool& pool, const pairing::RoundPlan& plan,
                   std::optional<int> max_probes) {
  NextRound next{plan.round, PlannedProbes(pool, plan.pairs), plan.empty_reason, plan.guarantee};
  if (plan.pairs.empty()) return next;
  next.empty_rounds = plan.empty_rounds;
  next.sit_outs = ExplainSitOuts(pool, plan, max_probes);
  EncodeSchedule(plan, next.memory);
  if (plan.cursor && plan.round.strategy == pool.settings().strategy) {
    next.later_rounds.emplace();
    for (const std::vector<pairing::PairId>& later : LaterRounds(pool, plan)) {
      next.later_rounds->push_back(PlannedProbes(pool, later));
    }
  }
  return next;
}

absl::StatusOr<pairing::Truth> ReadTruth(const pairing::Pool& pool, const v1::Truth& truth) {
  ASSIGN_OR_RETURN(const auto reports, TryAll("reports", truth.reports(), ToPairingReport));
  return ResolveTruth(pool, reports);
}

class PairingPlanner final : public RoundPlanner {
 public:
  PairingPlanner(const pairing::Pool& pool, const StopToken& stop)
      : pool_(pool), position_(pool, stop) {}

  absl::StatusOr<Bounds> ProveBounds() override { return pairing::ProveBounds(position_); }

  absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                  const simulation::Workers& workers) override {
    pairing::Experiment experiment{StrategiesNamed(trials.strategies, pairing::FindStrategy),
                                   trials.count};
    if (trials.truth != nullptr) {
      ASSIGN_OR_RETURN(experiment.truth, ReadTruth(pool_, *trials.truth));
    }
    return pairing::Simulate(position_, experiment, workers);
  }

  absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes) override {
    max_probes_ = max_probes;
    ASSIGN_OR_RETURN(plan_,
                     pairing::PlanRound(pool_, position_, {pool_.settings().seed, max_probes}));
    return Describe(pool_, plan_, max_probes);
  }

  NextRound Revalidate(const AnyPool& changed) override {
    const pairing::Pool& pool = dynamic_cast<const PairingPool&>(changed).core();
    pairing::Revalidate(pool, plan_);
    return Describe(pool, plan_, max_probes_);
  }

 private:
  const pairing::Pool& pool_;
  const pairing::Position position_;
  std::optional<int> max_probes_;
  pairing::RoundPlan plan_;
};

}  // namespace

absl::Status PairingPool::CheckServes(const std::string& strategy) const {
  ASSIGN_OR_RETURN(const pairing::Strategy* found, pairing::FindStrategy(strategy));
  const StopToken never;
  return pairing::CheckServes(*found, pairing::Position(pool_, never));
}

absl::Status PairingPool::CheckTruth(const v1::Truth& truth) const {
  return ReadTruth(pool_, truth).status();
}

std::unique_ptr<RoundPlanner> PairingPool::MakeRoundPlanner(const StopToken& stop) const {
  return std::make_unique<PairingPlanner>(pool_, stop);
}

absl::StatusOr<NextRound> PairingPool::DraftProbe(const v1::CreateProbeRequest& request,
                                                  bool is_new_round) const {
  ASSIGN_OR_RETURN(const pairing::PairKey key, PairIn(request));
  ASSIGN_OR_RETURN(const pairing::PairId pair, pool_.FindPair(key));
  if (is_new_round) return Describe(pool_, {.pairs = {pair}}, std::nullopt);
  return NextRound{.probes = {PlannedProbe(pool_, pair)}};
}

}  // namespace matchprobe::server
