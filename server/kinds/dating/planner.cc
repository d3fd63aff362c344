// Rounds, bounds and simulations of a dating pool.
#include "core/dating/planner.h"

#include "core/dating/bounds.h"
#include "core/dating/estimates.h"
#include "core/dating/simulator.h"
#include "core/dating/tables.h"
#include "server/kinds/dating/pool.h"
#include "server/kinds/pairing/messages.h"

namespace matchprobe::server {

namespace {

NextRound Describe(const dating::Pool& pool, const dating::RoundPlan& plan,
                   std::optional<int> max_probes) {
  NextRound next{.round = plan.round, .empty_reason = plan.empty_reason};
  if (plan.dates.empty()) return next;
  for (const dating::Date& date : plan.dates) next.probes.push_back(PlannedProbe(pool, date));
  next.empty_rounds = plan.empty_rounds;
  next.sit_outs = SitOutsOf(pool, plan, max_probes);
  if (plan.timetable) *next.memory.mutable_timetable() = ToProto(*plan.timetable);
  return next;
}

absl::StatusOr<dating::Truth> ReadTruth(const dating::Pool& pool, const v1::Truth& truth) {
  ASSIGN_OR_RETURN(const auto reports, TryAll("reports", truth.reports(), ToDatingReport));
  return ResolveTruth(pool, reports);
}

class DatingPlanner final : public RoundPlanner {
 public:
  DatingPlanner(const DatingPool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  absl::StatusOr<Bounds> ProveBounds() override { return EstimateBounds(pool_.core(), stop_); }

  absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                  const simulation::Workers& workers) override {
    dating::Experiment experiment{StrategiesNamed(trials.strategies, dating::FindStrategy),
                                  trials.count};
    if (trials.truth != nullptr) {
      ASSIGN_OR_RETURN(experiment.truth, ReadTruth(pool_.core(), *trials.truth));
    }
    return dating::Simulate(pool_.core(), experiment, workers, stop_);
  }

  absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes) override {
    max_probes_ = max_probes;
    ASSIGN_OR_RETURN(plan_, dating::PlanRound(pool_.core(), pool_.model(),
                                              {pool_.settings().seed(), max_probes}, stop_));
    return Describe(pool_.core(), plan_, max_probes);
  }

  NextRound Revalidate(const AnyPool& changed) override {
    const dating::Pool& pool = dynamic_cast<const DatingPool&>(changed).core();
    dating::Revalidate(pool, plan_);
    return Describe(pool, plan_, max_probes_);
  }

 private:
  const DatingPool& pool_;
  const StopToken& stop_;
  std::optional<int> max_probes_;
  dating::RoundPlan plan_;
};

}  // namespace

absl::Status DatingPool::CheckServes(const std::string& strategy) const {
  return dating::FindStrategy(strategy).status();
}

absl::Status DatingPool::CheckTruth(const v1::Truth& truth) const {
  return ReadTruth(pool_, truth).status();
}

std::unique_ptr<RoundPlanner> DatingPool::MakeRoundPlanner(const StopToken& stop) const {
  return std::make_unique<DatingPlanner>(*this, stop);
}

absl::StatusOr<NextRound> DatingPool::DraftProbe(const v1::CreateProbeRequest& request,
                                                 bool is_new_round) const {
  ASSIGN_OR_RETURN(const dating::PairKey key, PairIn(request));
  ASSIGN_OR_RETURN(const dating::Members members, pool_.FindMembers(key));
  if (!is_new_round) RETURN_IF_ERROR(log().CheckHasStarted());
  const int round = pool_.round_count() + (is_new_round ? 1 : 0);
  RETURN_IF_ERROR(pool_.CheckCanMeet(members, round));
  dating::Date date = DraftDate(pool_, model(), members);
  ASSIGN_OR_RETURN(date.table, FindFreeTable(pool_, members, round));
  if (is_new_round) return Describe(pool_, {.dates = {date}}, std::nullopt);
  return NextRound{.probes = {PlannedProbe(pool_, date)}};
}

absl::StatusOr<Dates::RoundsAhead> DatingPool::PlanAhead(RoundSpan rounds,
                                                         std::optional<int> max_probes,
                                                         const StopToken& stop) const {
  DatingPool planned = *this;
  ASSIGN_OR_RETURN(const std::vector<dating::RoundPlan> plans,
                   dating::PlanAhead(planned.pool_, rounds, {settings().seed(), max_probes}, stop));
  RoundsAhead ahead;
  for (const dating::RoundPlan& plan : plans) {
    if (plan.dates.empty()) {
      ahead.empty_reason = plan.empty_reason;
    } else {
      *ahead.record.add_sit_outs_ahead() = ToProto(plan.round.sit_out_changes);
    }
  }
  *ahead.record.mutable_timetable() = ToProto(planned.pool_.state().timetable);

  v1::RoundsFixed& fixed = *ahead.record.mutable_event()->mutable_rounds_fixed();
  fixed.set_first_round(rounds.first);
  fixed.set_strategy(settings().strategy());
  for (int round = rounds.first; round <= planned.pool_.round_count(); ++round) {
    for (const ProbeId id : planned.ProbesOfRound(round)) {
      if (planned.OutcomeOf(id) == Outcome::kPending)
        (*fixed.add_probes() = planned.GetProbe(id)).set_id(ProbeLabel(id));
    }
  }
  for (const ProbeId id : pool_.state().probes.ids()) {
    if (planned.pool_[id].dropped && !pool_[id].dropped)
      fixed.add_dropped_probe_ids(ProbeLabel(id));
  }
  return ahead;
}

bool DatingPool::MayMeet(const v1::Probe& date) const {
  const auto [a, b] = DateIn(pool_, date).value().members;
  return pool_.candidates().Obstacle(a, b) == nullptr;
}

}  // namespace matchprobe::server
