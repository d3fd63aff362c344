#include "server/api/timelines.h"

#include <algorithm>

#include "core/exchange/strategy.h"
#include "core/settings.h"
#include "server/api/settings.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

namespace {

constexpr int kDefaultPeriods = 20;
constexpr int kMostPeriods = 1000;
constexpr int kMostPolicies = 16;
// Every donor and recipient of a history may have an arc.
constexpr int kMostRecipientsWithNewcomers = 5000;

absl::StatusOr<v1::Timeline> Complete(v1::Timeline timeline, const AnyPool& pool,
                                      const Programme& programme) {
  const v1::Progress progress = pool.progress();
  if (timeline.periods() == 0) {
    const int rounds = pool.settings().has_max_rounds()
                           ? std::max(1, pool.settings().max_rounds() - progress.round_count())
                           : kDefaultPeriods;
    timeline.set_periods(programme.PeriodsOfStays().value_or(rounds));
  }
  if (timeline.periods() < 1 || timeline.periods() > kMostPeriods) {
    return At("periods", Error(reason::kInvalidValue, "play from 1 to ", kMostPeriods,
                               " periods, not ", timeline.periods()));
  }
  RETURN_IF_ERROR(At("departures", CheckProbability(timeline.departures())));
  RETURN_IF_ERROR(At("absences", CheckProbability(timeline.absences())));
  const double recipients =
      progress.participant_count() + (timeline.arrivals() * (timeline.periods() - 1));
  if (timeline.arrivals() == 0 ||
      (timeline.arrivals() > 0 && recipients <= kMostRecipientsWithNewcomers))
    return timeline;
  return At("arrivals",
            Error(reason::kInvalidValue, "give a number from 0 that keeps the pool within ",
                  kMostRecipientsWithNewcomers, " recipients over all periods, not ",
                  Exactly(timeline.arrivals())));
}

absl::StatusOr<v1::Policy> Complete(v1::Policy policy, const AnyPool& pool,
                                    const Programme::Study& study) {
  RETURN_IF_ERROR(At("label", CheckId(policy.label())));
  if (std::ranges::count(study.policies, policy.label(), &v1::Policy::label) > 0)
    return Error(reason::kInvalidValue, Quote(policy.label()), " is listed twice");
  if (policy.every() < 0 || policy.every() > study.timeline.periods()) {
    return At("every", Error(reason::kInvalidValue, "give from 1 to the ", study.timeline.periods(),
                             " periods that are played, not ", policy.every()));
  }
  ASSIGN_OR_RETURN(const format::Record record,
                   Merge(pool, policy.settings(), policy.update_mask()));
  *policy.mutable_settings() = record.event().settings_changed();
  const std::unique_ptr<AnyPool> copy = pool.Clone();
  RETURN_IF_ERROR(copy->Apply(record).status());
  RETURN_IF_ERROR(copy->CheckServes(policy.settings().strategy()));
  return policy;
}

// The strategies that have measures of their own do without the pool's objective.
v1::Policy AsPolicy(const std::string& strategy, const AnyPool& pool) {
  v1::Policy policy;
  policy.set_label(strategy);
  *policy.mutable_settings() = pool.settings();
  policy.mutable_settings()->set_strategy(strategy);
  if (!exchange::FollowsObjective(strategy))
    policy.mutable_settings()->mutable_exchange()->clear_objective();
  return policy;
}

}  // namespace

bool HasTimeline(const v1::SimulateRequest& request, const AnyPool& pool) {
  const auto* const programme = pool.Find<Programme>();
  return request.has_timeline() || !request.policies().empty() ||
         (programme != nullptr && programme->PeriodsOfStays());
}

absl::StatusOr<Programme::Study> DesignStudy(const v1::SimulateRequest& request,
                                             const Trials& trials, const AnyPool& pool) {
  ASSIGN_OR_RETURN(const auto* programme,
                   At(request.has_timeline() ? "timeline" : "policies", pool.Need<Programme>()));
  if (request.policies_size() > kMostPolicies)
    return At("policies", Error(reason::kLimitExceeded, "compare at most ", kMostPolicies,
                                " policies at once"));
  Programme::Study study{.trials = trials.count, .truth = trials.truth};
  ASSIGN_OR_RETURN(study.timeline, At("timeline", Complete(request.timeline(), pool, *programme)));
  if (request.policies().empty() || !request.strategies().empty()) {
    for (const std::string& strategy : trials.strategies)
      *study.policies.Add() = AsPolicy(strategy, pool);
  }
  for (int i = 0; i < request.policies_size(); ++i) {
    absl::StatusOr<v1::Policy> policy = Complete(request.policies(i), pool, study);
    RETURN_IF_ERROR(At("policies", i, policy.status()));
    *study.policies.Add() = *std::move(policy);
  }
  return study;
}

}  // namespace matchprobe::server
