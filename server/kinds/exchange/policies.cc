// Policies of an exchange pool, compared over a timeline.
#include "core/exchange/policies.h"

#include "formats/words/words.h"
#include "server/kinds/exchange/messages.h"
#include "server/kinds/exchange/pool.h"
#include "status/macros.h"

namespace matchprobe::server {

namespace {

v1::Service ServiceMessage(const std::string& label, const exchange::Service& service) {
  v1::Service message;
  message.set_label(label);
  message.set_recipients(service.recipients);
  message.set_transplants(service.transplants);
  if (service.transplants == 0) return message;
  message.set_share_served(service.transplants / service.recipients);
  message.set_mean_wait(service.periods_waited / service.transplants);
  return message;
}

v1::StrategyResult ResultMessage(const std::string& label, const exchange::PolicyResult& result) {
  v1::StrategyResult message;
  message.set_strategy(label);
  message.set_mean(result.weight.mean);
  message.set_sample_mean(result.weight.mean);
  message.set_standard_error(result.weight.standard_error);
  message.set_mean_matches(result.transplants.mean);
  message.set_mean_matched_participants(result.transplants.mean);
  message.set_matches_standard_error(result.transplants.standard_error);
  message.set_mean_crossmatches(result.crossmatches);
  message.set_mean_probes(result.probes);
  message.set_mean_rounds(result.rounds);
  v1::ProgrammeResult& programme = *message.mutable_programme();
  *programme.mutable_all() = ServiceMessage("all", result.all);
  for (size_t i = 0; i < result.by_band.size(); ++i) {
    if (result.by_band[i].recipients > 0)
      *programme.add_by_cpra() =
          ServiceMessage(formats::NameBand(exchange::kReportedBands, i), result.by_band[i]);
  }
  for (size_t i = 1; i < result.by_blood.size(); ++i) {
    if (result.by_blood[i].recipients > 0)
      *programme.add_by_blood_group() =
          ServiceMessage(formats::Describe(static_cast<v1::BloodGroup>(i)), result.by_blood[i]);
  }
  programme.mutable_transplants_by_period()->Assign(result.transplants_by_period.begin(),
                                                    result.transplants_by_period.end());
  return message;
}

}  // namespace

std::optional<int> ExchangePool::PeriodsOfStays() const { return exchange::PeriodsOfStays(pool_); }

absl::StatusOr<v1::Simulation> ExchangePool::ComparePolicies(const Study& study,
                                                             const simulation::Workers& workers,
                                                             const StopToken& stop) const {
  const v1::Timeline& timeline = study.timeline;
  exchange::PolicyStudy plain{.timeline = {timeline.periods(), timeline.arrivals(),
                                           timeline.departures(), timeline.absences()},
                              .trials = study.trials};
  for (const v1::Policy& policy : study.policies) {
    ASSIGN_OR_RETURN(exchange::Rules rules, ToRules(policy.settings()));
    plain.policies.push_back(
        {FromProto(policy.settings()), std::move(rules), std::max(1, policy.every())});
  }
  if (study.truth != nullptr) {
    ASSIGN_OR_RETURN(plain.truth, ReadTruth(pool_, *study.truth));
  }
  ASSIGN_OR_RETURN(const exchange::PolicyComparison comparison,
                   exchange::ComparePolicies(pool_, plain, workers, stop));
  v1::Simulation simulation;
  simulation.set_trials(comparison.trials);
  for (int i = 0; i < study.policies.size(); ++i)
    *simulation.add_results() = ResultMessage(study.policies[i].label(), comparison.results[i]);
  return simulation;
}

}  // namespace matchprobe::server
