#include <sched.h>

#include <algorithm>

#include "absl/time/clock.h"
#include "core/named.h"
#include "proto/parts.h"
#include "server/api/handlers.h"
#include "server/api/settings.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

constexpr int kDefaultTrials = 200;
constexpr double kShareForBounds = 0.4;  // Of the time, so that some is left for trials.
// While a round is being solved, a simulation pauses up to this many times as long as it works.
constexpr int kPauseForRounds = 4;
constexpr absl::Duration kProgressInterval = absl::Milliseconds(200);

// Those that this process may run on, which a container can hold below what the machine has.
int UsableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

absl::StatusOr<std::vector<std::string>> ChooseStrategies(const v1::SimulateRequest& request,
                                                          const AnyPool& pool) {
  std::vector<std::string> names;
  for (const std::string& name : request.strategies()) {
    absl::Status status = FindNamed(pool.kind().strategies, name).status();
    if (std::ranges::count(names, name) > 0) {
      status = Error(reason::kInvalidValue, name, " is listed twice");
    }
    RETURN_IF_ERROR(At("strategies", names.size(), status));
    names.push_back(name);
  }
  if (!names.empty()) return names;
  names.push_back(pool.settings().strategy());
  for (const std::string& baseline : pool.kind().baselines) {
    if (baseline != names.front()) names.push_back(baseline);
  }
  return names;
}

absl::StatusOr<int> CheckTrials(int trials, const Limits& limits) {
  if (trials < 1) return Error(reason::kInvalidValue, "at least 1 trial is needed, not ", trials);
  if (trials <= limits.max_trials) return trials;
  return Error(reason::kLimitExceeded, "a simulation may have at most ", limits.max_trials,
               " trials, by the server's --max-trials");
}

absl::StatusOr<Trials> Design(const Call& call, const v1::SimulateRequest& request,
                              const AnyPool& pool, Planner& planner) {
  Trials trials;
  ASSIGN_OR_RETURN(trials.strategies, ChooseStrategies(request, pool));
  const int count =
      request.has_trials() ? request.trials() : std::min(kDefaultTrials, call.limits.max_trials);
  ASSIGN_OR_RETURN(trials.count, At("trials", CheckTrials(count, call.limits)));
  for (const std::string& name : trials.strategies) RETURN_IF_ERROR(pool.CheckServes(name));
  if (request.has_truth()) {
    RETURN_IF_ERROR(At("truth", planner.CheckTruth(request.truth())));
    trials.truth = &request.truth();
  }
  return trials;
}

v1::Simulation DescribeSimulation(const AnyPool& pool, const Trials& trials, const Bounds& bounds,
                                  const simulation::Comparison& comparison) {
  v1::Simulation simulation;
  SetStanding(simulation, pool.progress());
  *simulation.mutable_bounds() = ToProto(bounds);
  simulation.set_trials(comparison.trials);
  simulation.set_cut_short(comparison.trials < trials.count);
  for (size_t i = 0; i < trials.strategies.size(); ++i) {
    const simulation::Performance& performance = comparison.performances[i];
    v1::StrategyResult& result = *simulation.add_results();
    result.set_strategy(trials.strategies[i]);
    // No expectation is above the bound, so capping an estimate of one brings it nearer.
    const double cap = trials.truth == nullptr ? bounds.upper_bound : performance.weight.mean;
    result.set_sample_mean(performance.weight.mean);
    result.set_mean(std::min(performance.weight.mean, cap));
    result.set_standard_error(performance.weight.standard_error);
    result.set_share_of_bound(bounds.upper_bound > 0 ? result.mean() / bounds.upper_bound : 1);
    result.set_mean_matches(performance.matches);
    result.set_mean_probes(performance.probes);
    result.set_mean_rounds(performance.rounds);
    result.set_mean_unserved(performance.unserved);
    for (const double mean : performance.weight_after_round)
      result.add_mean_by_round(std::min(mean, cap));
    SetGuarantee(result, performance.guarantee);
  }
  for (const ParticipantId id : comparison.performances.front().match_chances.ids()) {
    const v1::Participant who = pool.GetParticipant(id);
    if (who.state() == v1::PARTICIPANT_STATE_WITHDRAWN ||
        who.state() == v1::PARTICIPANT_STATE_MATCHED) {
      continue;
    }
    v1::MatchChance& chance = *simulation.add_match_chances();
    chance.set_participant_id(who.id());
    for (const simulation::Performance& performance : comparison.performances) {
      chance.add_chances(performance.match_chances[id]);
    }
  }
  return simulation;
}

}  // namespace

absl::Status Simulate(const Call& call, const v1::SimulateRequest& request,
                      const Send<v1::SimulateResponse>& send) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Solves::Slot slot, call.AwaitSlot(Purpose::kStudy));
  ASSIGN_OR_RETURN(const StoredPool copy, call.pools.Copy(pool_id));
  const StopToken stop = call.MakeStopToken();
  RETURN_IF_ERROR(Suppose(request.what_if(), *copy.pool, stop));
  const std::unique_ptr<Planner> planner = copy.pool->MakePlanner(stop);
  ASSIGN_OR_RETURN(const Trials trials, Design(call, request, *copy.pool, *planner));

  v1::SimulateResponse reply;
  reply.set_trials_total(trials.count);
  RETURN_IF_ERROR(send(reply));
  absl::Time last_sent = absl::Now();
  absl::Time last_resumed = last_sent;
  const auto on_progress = [&](int done) {
    call.solves.GiveWayToRounds(
        std::min((absl::Now() - last_resumed) * kPauseForRounds, kProgressInterval));
    last_resumed = absl::Now();
    if (absl::Now() - last_sent < kProgressInterval) return;
    last_sent = absl::Now();
    reply.set_trials_done(done);
    send(reply).IgnoreError();  // The stop token hears of a caller who has gone.
  };
  const StopToken stop_bounds = stop.Share(kShareForBounds);
  ASSIGN_OR_RETURN(const Bounds bounds, copy.pool->MakePlanner(stop_bounds)->ProveBounds());
  const absl::StatusOr<simulation::Comparison> comparison =
      planner->Simulate(trials, {UsableCores(), on_progress});
  RETURN_IF_ERROR(call.check_alive());
  RETURN_IF_ERROR(comparison.status());

  reply.set_trials_done(comparison->trials);
  *reply.mutable_simulation() = DescribeSimulation(*copy.pool, trials, bounds, *comparison);
  reply.mutable_simulation()->set_revision(copy.revision);
  return ForEachPart(reply, send);
}

}  // namespace matchprobe::server
