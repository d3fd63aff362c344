#include "core/exchange/policies.h"

#include <algorithm>
#include <climits>

#include "core/exchange/planner.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe::exchange {

namespace {

// One policy on one history.
class Play {
 public:
  Play(const State& history, const Policy& policy, const PolicyStudy& study, simulation::Luck luck)
      : history_(history),
        policy_(policy),
        study_(study),
        luck_(luck),
        pool_(history),
        served_in_(history.recipients.size()) {}

  absl::StatusOr<PolicyResult> Run(const StopToken& stop) && {
    pool_.WaiveConfirmations();
    RETURN_IF_ERROR(RunCrossmatches(pool_, study_.truth, luck_));
    const Totals before = pool_.totals();
    NoteTransplants(kBefore);
    const int periods = study_.timeline.periods;
    for (int period = 0; period < periods && !stop.Poll(); ++period) {
      if ((period + 1) % policy_.every == 0)
        RETURN_IF_ERROR(RunAt(period, (periods - period - 1) / policy_.every + 1, stop));
      result_.transplants_by_period.push_back(pool_.totals().match_count() - before.match_count());
    }
    result_.transplants.mean = pool_.totals().match_count() - before.match_count();
    result_.weight.mean = pool_.totals().matched_weight() - before.matched_weight();
    for (const ParticipantId id : served_in_.ids()) Count(history_.recipients[id], served_in_[id]);
    return std::move(result_);
  }

 private:
  static constexpr int kBefore = -1;

  absl::Status RunAt(int period, int runs_left, const StopToken& stop) {
    RETURN_IF_ERROR(TakeAttendance(period));
    Settings settings = policy_.settings;
    settings.max_rounds =
        std::min(settings.max_rounds.value_or(INT_MAX), pool_.round_count() + runs_left);
    RETURN_IF_ERROR(pool_.SetSettings(settings, policy_.rules).status());
    if (policy_.rules.confirms) pool_.WaiveConfirmations();
    pool_.DiscardSchedule();
    ASSIGN_OR_RETURN(RoundPlan plan, PlanRound(pool_, Position(pool_, stop), {luck_.choices}));
    if (plan.empty()) return absl::OkStatus();
    RETURN_IF_ERROR(pool_.StartRound(std::move(plan)));
    ++result_.rounds;
    for (const ProbeId id : ProbesOfRound(pool_.state().probes, pool_.round_count())) {
      ++result_.probes;
      if (pool_.OutcomeOf(id) == Outcome::kPending)
        result_.crossmatches += pool_[id].crossmatch_count();
    }
    RETURN_IF_ERROR(RunCrossmatches(pool_, study_.truth, luck_));
    NoteTransplants(period);
    return absl::OkStatus();
  }

  // Whoever is not there counts as paused. So does anyone whom the operator had paused.
  absl::Status TakeAttendance(int period) {
    for (const ParticipantId id : served_in_.ids()) {
      const Recipient& recipient = history_.recipients[id];
      if (!recipient.withdrawn)
        RETURN_IF_ERROR(
            pool_.SetPaused(id, recipient.paused || !recipient.stay->Has(period)).status());
    }
    for (const DonorId id : history_.donors.ids()) {
      const Donor& donor = history_.donors[id];
      if (!donor.recipient && donor.availability == Availability::kAvailable)
        pool_.SetAvailability(
            id, donor.stay->Has(period) ? Availability::kAvailable : Availability::kPaused);
    }
    return absl::OkStatus();
  }

  void NoteTransplants(int period) {
    for (const ParticipantId id : served_in_.ids()) {
      if (!served_in_[id] && pool_.StatusOf(id) == ParticipantStatus::kMatched)
        served_in_[id] = period;
    }
  }

  void Count(const Recipient& recipient, std::optional<int> served_in) {
    const Stay& stay = *recipient.stay;
    if (recipient.withdrawn || served_in == kBefore ||
        stay.arrival >= std::min(stay.departure, study_.timeline.periods))
      return;
    const Service service{1, served_in ? 1.0 : 0.0,
                          static_cast<double>(served_in.value_or(stay.arrival) - stay.arrival)};
    result_.all += service;
    result_.by_blood[Index(recipient.blood)] += service;
    if (recipient.cpra)
      result_.by_band[std::ranges::upper_bound(kReportedBands, *recipient.cpra) -
                      kReportedBands.begin() - 1] += service;
  }

  const State& history_;
  const Policy& policy_;
  const PolicyStudy& study_;
  const simulation::Luck luck_;
  Pool pool_;
  IdVector<ParticipantId, std::optional<int>> served_in_;
  PolicyResult result_;
};

PolicyResult MeanOf(const std::vector<const PolicyResult*>& plays) {
  const auto mean_of = [&](const auto& part) {
    std::vector<double> samples;
    samples.reserve(plays.size());
    for (const PolicyResult* play : plays) samples.push_back(std::invoke(part, *play));
    return simulation::EstimateMean(samples);
  };
  const auto mean_service = [&](const auto& part) {
    const auto of = [&](double Service::* field) {
      return mean_of([&](const PolicyResult& play) { return std::invoke(part, play).*field; }).mean;
    };
    return Service{of(&Service::recipients), of(&Service::transplants),
                   of(&Service::periods_waited)};
  };
  PolicyResult mean{.crossmatches = mean_of(&PolicyResult::crossmatches).mean,
                    .probes = mean_of(&PolicyResult::probes).mean,
                    .rounds = mean_of(&PolicyResult::rounds).mean,
                    .all = mean_service(&PolicyResult::all)};
  for (size_t i = 0; i < mean.by_band.size(); ++i)
    mean.by_band[i] = mean_service([i](const PolicyResult& play) { return play.by_band[i]; });
  for (size_t i = 0; i < mean.by_blood.size(); ++i)
    mean.by_blood[i] = mean_service([i](const PolicyResult& play) { return play.by_blood[i]; });
  for (size_t i = 0; i < plays[0]->transplants_by_period.size(); ++i)
    mean.transplants_by_period.push_back(
        mean_of([i](const PolicyResult& play) { return play.transplants_by_period[i]; }).mean);
  mean.transplants = mean_of([](const PolicyResult& play) { return play.transplants.mean; });
  mean.weight = mean_of([](const PolicyResult& play) { return play.weight.mean; });
  return mean;
}

}  // namespace

Service& Service::operator+=(const Service& more) {
  recipients += more.recipients;
  transplants += more.transplants;
  periods_waited += more.periods_waited;
  return *this;
}

absl::StatusOr<PolicyComparison> ComparePolicies(const Pool& pool, const PolicyStudy& study,
                                                 const simulation::Workers& workers,
                                                 const StopToken& stop) {
  // A share of a simulation's time is no limit on any one of its rounds.
  const StopToken at_the_end([&stop] { return stop.Poll(); });
  std::vector<std::vector<PolicyResult>> trials(study.trials);
  const absl::Status status =
      RunTrials(study.trials, workers, stop, [&](int trial) -> absl::Status {
        const simulation::Luck luck = simulation::LuckOf(pool.settings().seed, trial);
        const State history =
            DrawHistory(pool, study.timeline, DeriveSeed(luck.outcomes, "history"));
        std::vector<PolicyResult> plays;
        for (const Policy& policy : study.policies) {
          ASSIGN_OR_RETURN(plays.emplace_back(),
                           Play(history, policy, study, luck).Run(at_the_end));
        }
        if (!stop.fired()) trials[trial] = std::move(plays);
        return absl::OkStatus();
      });
  if (!stop.fired()) RETURN_IF_ERROR(status);
  std::erase_if(trials, [](const std::vector<PolicyResult>& plays) { return plays.empty(); });
  if (trials.empty())
    return Error(reason::kOutOfTime, "the deadline left no time for a single trial; allow more");

  PolicyComparison comparison{.trials = static_cast<int>(trials.size())};
  for (size_t i = 0; i < study.policies.size(); ++i) {
    std::vector<const PolicyResult*> plays;
    plays.reserve(trials.size());
    for (const std::vector<PolicyResult>& trial : trials) plays.push_back(&trial[i]);
    comparison.results.push_back(MeanOf(plays));
  }
  return comparison;
}

}  // namespace matchprobe::exchange
