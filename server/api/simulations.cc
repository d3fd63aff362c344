#include <sched.h>

#include <algorithm>

#include "absl/time/clock.h"
#include "core/pairing/bounds.h"
#include "core/pairing/simulator.h"
#include "proto/parts.h"
#include "server/api/handlers.h"
#include "server/api/settings.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

using pairing::Strategy;

constexpr int kDefaultTrials = 200;
constexpr const char* kBaseline = "max-weight";
constexpr double kShareForBounds = 0.4;  // Of the time, so that some is left for trials.
constexpr absl::Duration kProgressInterval = absl::Milliseconds(200);

// Those that this process may run on, which a container can hold below what the machine has.
int UsableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

absl::StatusOr<std::vector<const Strategy*>> FindStrategies(const v1::SimulateRequest& request,
                                                            const std::string& own) {
  std::vector<std::string> names(request.strategies().begin(), request.strategies().end());
  if (names.empty())
    names = own == kBaseline ? std::vector{own} : std::vector<std::string>{own, kBaseline};
  std::vector<const Strategy*> strategies;
  for (const std::string& name : names) {
    absl::StatusOr<const Strategy*> strategy = pairing::FindStrategy(name);
    if (strategy.ok() && std::ranges::count(strategies, *strategy) > 0) {
      strategy = Error(reason::kInvalidValue, name, " is listed twice");
    }
    RETURN_IF_ERROR(At("strategies", strategies.size(), strategy.status()));
    strategies.push_back(*strategy);
  }
  return strategies;
}

absl::StatusOr<int> CheckTrials(int trials, const Limits& limits) {
  if (trials < 1) return Error(reason::kInvalidValue, "at least 1 trial is needed, not ", trials);
  if (trials <= limits.max_trials) return trials;
  return Error(reason::kLimitExceeded, "a simulation may have at most ", limits.max_trials,
               " trials");
}

absl::StatusOr<pairing::Truth> ReadTruth(const pairing::Pool& pool, const v1::Truth& truth) {
  std::vector<pairing::Report> reports;
  for (absl::StatusOr<pairing::Report>& report : FromProto(truth.reports())) {
    RETURN_IF_ERROR(At("reports", reports.size(), report.status()));
    reports.push_back(*std::move(report));
  }
  return ResolveTruth(pool, reports);
}

absl::StatusOr<pairing::Experiment> Design(const Call& call, const v1::SimulateRequest& request,
                                           const pairing::Position& position) {
  pairing::Experiment experiment;
  ASSIGN_OR_RETURN(experiment.strategies,
                   FindStrategies(request, position.pool().settings().strategy));
  const int trials =
      request.has_trials() ? request.trials() : std::min(kDefaultTrials, call.limits.max_trials);
  ASSIGN_OR_RETURN(experiment.trials, At("trials", CheckTrials(trials, call.limits)));
  for (const Strategy* strategy : experiment.strategies)
    RETURN_IF_ERROR(CheckServes(*strategy, position));
  if (request.has_truth()) {
    ASSIGN_OR_RETURN(experiment.truth, At("truth", ReadTruth(position.pool(), request.truth())));
  }
  return experiment;
}

v1::Simulation Describe(const pairing::Pool& pool, const pairing::Experiment& experiment,
                        const Bounds& bounds, const pairing::Comparison& comparison) {
  v1::Simulation simulation;
  simulation.set_matched_weight(pool.matched_weight());
  *simulation.mutable_bounds() = ToProto(bounds);
  simulation.set_trials(comparison.trials);
  simulation.set_cut_short(comparison.trials < experiment.trials);
  for (size_t i = 0; i < experiment.strategies.size(); ++i) {
    const pairing::Performance& performance = comparison.performances[i];
    v1::StrategyResult& result = *simulation.add_results();
    result.set_strategy(experiment.strategies[i]->name);
    result.set_mean(performance.weight.mean);
    result.set_standard_error(performance.weight.standard_error);
    result.set_share_of_bound(bounds.upper_bound > 0 ? result.mean() / bounds.upper_bound : 1);
    result.set_mean_matches(performance.matches);
    result.set_mean_probes(performance.probes);
    result.set_mean_rounds(performance.rounds);
    SetGuarantee(result, performance.guarantee);
  }
  for (const ParticipantId id : pool.state().participants.ids()) {
    if (pool[id].withdrawn || pool.StatusOf(id) == ParticipantStatus::kMatched) continue;
    v1::MatchChance& chance = *simulation.add_match_chances();
    chance.set_participant_id(pool[id].id);
    for (const pairing::Performance& performance : comparison.performances) {
      chance.add_chances(performance.match_chances[id]);
    }
  }
  return simulation;
}

}  // namespace

absl::Status Simulate(const Call& call, const v1::SimulateRequest& request,
                      const Send<v1::SimulateResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(StoredPool copy, call.pools.Copy(pool_id));
  RETURN_IF_ERROR(Suppose(request.what_if(), copy.pool));
  const StopToken stop = call.MakeStopToken();
  const pairing::Position position(copy.pool, stop);
  ASSIGN_OR_RETURN(const pairing::Experiment experiment, Design(call, request, position));

  v1::SimulateResponse reply;
  reply.set_trials_total(experiment.trials);
  RETURN_IF_ERROR(send(reply));
  absl::Time last_sent = absl::Now();
  const auto on_progress = [&](int done) {
    if (absl::Now() - last_sent < kProgressInterval) return;
    last_sent = absl::Now();
    reply.set_trials_done(done);
    send(reply).IgnoreError();  // The stop token hears of a caller who has gone.
  };
  const StopToken stop_bounds = call.MakeStopToken(kShareForBounds);
  ASSIGN_OR_RETURN(const Bounds bounds,
                   ProveBounds(pairing::Position(copy.pool, stop_bounds)));
  const absl::StatusOr<pairing::Comparison> comparison =
      pairing::Simulate(position, experiment, {UsableCores(), on_progress});
  RETURN_IF_ERROR(call.check_alive());
  RETURN_IF_ERROR(comparison.status());

  reply.set_trials_done(comparison->trials);
  *reply.mutable_simulation() = Describe(copy.pool, experiment, bounds, *comparison);
  reply.mutable_simulation()->set_revision(copy.revision);
  for (const v1::SimulateResponse& part : SplitIntoParts(reply)) RETURN_IF_ERROR(send(part));
  return absl::OkStatus();
}

}  // namespace matchprobe::server
