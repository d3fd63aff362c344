#include "core/pairing/simulator.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "core/pairing/planner.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

// One strategy, at the start of every trial.
struct Contender {
  const Strategy* strategy;
  Pool pool;
  RoundPlan opening;  // With the pool's own seed.
};

// One strategy's play in one trial.
struct Game {
  double weight = 0;
  double matches = 0;
  int probes = 0;
  int rounds = 0;
  std::vector<PairId> matched;
};

// One strategy's games. Floating-point sums wait until all are in, to be taken in order of trial.
struct Tally {
  std::vector<double> weights;
  std::vector<double> matches;
  int64_t probes = 0;
  int64_t rounds = 0;
  IdVector<ParticipantId, int> times_matched;
};

class Simulator {
 public:
  Simulator(const Position& position, const Experiment& experiment)
      : position_(position), experiment_(experiment) {
    const Pool& pool = position.pool();
    for (const Pair& pair : pool.state().pairs) {
      labels_.Add(DeriveSeed(DeriveSeed(0, pool[pair.members[0]].id), pool[pair.members[1]].id));
    }
  }

  absl::Status Enter(const Strategy& strategy) {
    RETURN_IF_ERROR(CheckServes(strategy, position_));
    Contender contender{&strategy, position_.pool()};
    Settings settings = contender.pool.settings();
    settings.strategy = strategy.name;
    RETURN_IF_ERROR(contender.pool.SetSettings(settings).status());
    ASSIGN_OR_RETURN(contender.opening, PlanRound(contender.pool, position_, {settings.seed}));
    contenders_.push_back(std::move(contender));
    tallies_.push_back({.weights = std::vector<double>(experiment_.trials),
                        .matches = std::vector<double>(experiment_.trials),
                        .times_matched = IdVector<ParticipantId, int>(
                            position_.pool().state().participants.size())});
    first_games_.emplace_back();
    return absl::OkStatus();
  }

  // Thread-safe.
  absl::Status RunTrial(int trial) {
    std::vector<Game> games;
    for (size_t i = 0; i < contenders_.size(); ++i) {
      // Against the truth, a strategy without random choices plays every trial alike.
      if (experiment_.truth && !contenders_[i].strategy->is_random) {
        const std::lock_guard lock(mutex_);
        if (!first_games_[i]) {
          ASSIGN_OR_RETURN(first_games_[i], Play(contenders_[i], trial));
        }
        games.push_back(first_games_[i].value());
      } else {
        ASSIGN_OR_RETURN(games.emplace_back(), Play(contenders_[i], trial));
      }
    }
    if (!position_.stop().fired()) Book(trial, games);
    return absl::OkStatus();
  }

  absl::StatusOr<Comparison> Finish() {
    if (finished_.empty()) {
      return Error(reason::kOutOfTime, "the deadline left no time for a single trial; allow more");
    }
    std::ranges::sort(finished_);
    const auto estimate = [&](const std::vector<double>& by_trial) {
      std::vector<double> samples;
      samples.reserve(finished_.size());
      for (const int trial : finished_) samples.push_back(by_trial[trial]);
      return simulation::EstimateMean(samples);
    };
    Comparison comparison{.trials = static_cast<int>(finished_.size())};
    const double count = comparison.trials;
    for (size_t i = 0; i < tallies_.size(); ++i) {
      const Tally& tally = tallies_[i];
      Performance performance{.weight = estimate(tally.weights),
                              .matches = estimate(tally.matches).mean,
                              .probes = static_cast<double>(tally.probes) / count,
                              .rounds = static_cast<double>(tally.rounds) / count,
                              .guarantee = contenders_[i].opening.guarantee};
      for (const int times : tally.times_matched) performance.match_chances.Add(times / count);
      comparison.performances.push_back(std::move(performance));
    }
    return comparison;
  }

 private:
  absl::StatusOr<Game> Play(const Contender& contender, int trial) const {
    // The first trial makes the random choices that the live pool would.
    const uint64_t pool_seed = contender.pool.settings().seed;
    const RoundRequest request{trial == 0 ? pool_seed
                                          : DeriveSeed(DeriveSeed(pool_seed, "choices"), trial)};
    const uint64_t fate = DeriveSeed(DeriveSeed(pool_seed, "outcomes"), trial);

    Pool pool = contender.pool;
    Game game;
    bool is_at_start = pool.pending_count() == 0;
    if (!is_at_start) RETURN_IF_ERROR(Settle(pool, pool.state().probes.ids(), fate, game));
    while (!position_.stop().Poll()) {
      RoundPlan plan;
      if (!std::exchange(is_at_start, false)) {
        ASSIGN_OR_RETURN(plan, PlanRound(pool, Position(pool, position_.stop()), request));
      } else if (contender.strategy->is_random) {
        ASSIGN_OR_RETURN(plan, PlanRound(pool, position_, request));
      } else {
        plan = contender.opening;
      }
      if (plan.pairs.empty()) break;
      ++game.rounds;
      game.probes += static_cast<int>(plan.pairs.size());
      RETURN_IF_ERROR(pool.StartRound(std::move(plan)));
      RETURN_IF_ERROR(Settle(pool, pool.ProbesOfRound(pool.round_count()), fate, game));
    }
    return game;
  }

  // Gives those of `probes` that are pending their outcomes.
  absl::Status Settle(Pool& pool, IdRange<ProbeId> probes, uint64_t fate, Game& game) const {
    const std::optional<Truth>& truth = experiment_.truth;
    std::vector<Verdict> verdicts;
    for (const ProbeId id : probes) {
      const Probe& probe = pool[id];
      if (probe.result.outcome != Outcome::kPending) continue;
      const bool succeeds =
          truth ? (*truth)[probe.pair]
                : Rng(DeriveSeed(fate, labels_[probe.pair])).Chance(probe.probability);
      const double credit = truth ? static_cast<double>(succeeds) : probe.probability;
      game.weight += credit * probe.weight;
      game.matches += credit;
      if (succeeds) game.matched.push_back(probe.pair);
      verdicts.push_back({id, {succeeds ? Outcome::kSuccess : Outcome::kFailure}});
    }
    return pool.Record(verdicts).status();
  }

  void Book(int trial, const std::vector<Game>& games) {
    const std::lock_guard lock(mutex_);
    finished_.push_back(trial);
    for (size_t i = 0; i < games.size(); ++i) {
      Tally& tally = tallies_[i];
      tally.weights[trial] = games[i].weight;
      tally.matches[trial] = games[i].matches;
      tally.probes += games[i].probes;
      tally.rounds += games[i].rounds;
      for (const PairId pair : games[i].matched) {
        for (const ParticipantId member : position_.pool()[pair].members)
          ++tally.times_matched[member];
      }
    }
  }

  const Position& position_;
  const Experiment& experiment_;
  IdVector<PairId, uint64_t> labels_;  // From the members' ids, so that row order has no say.
  std::vector<Contender> contenders_;

  std::mutex mutex_;  // For the rest.
  std::vector<std::optional<Game>> first_games_;
  std::vector<Tally> tallies_;
  std::vector<int> finished_;
};

}  // namespace

absl::StatusOr<Comparison> Simulate(const Position& position, const Experiment& experiment,
                                    const simulation::Workers& workers) {
  Simulator simulator(position, experiment);
  for (const Strategy* strategy : experiment.strategies)
    RETURN_IF_ERROR(simulator.Enter(*strategy));
  const absl::Status status =
      simulation::RunTrials(experiment.trials, workers, position.stop(),
                            [&](int trial) { return simulator.RunTrial(trial); });
  // A strategy may give up when it is stopped, which spoils only its own trial.
  if (!position.stop().fired()) RETURN_IF_ERROR(status);
  return simulator.Finish();
}

}  // namespace matchprobe::pairing
