#include "core/pairing/simulator.h"

#include <utility>

#include "core/pairing/planner.h"
#include "core/pairing/sit_outs.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

using simulation::Game;
using simulation::Luck;

// One strategy, at the start of every trial.
struct FirstRound {
  const Strategy* strategy;
  Pool pool;
  RoundPlan plan;  // With the pool's own seed.
};

class Simulator {
 public:
  Simulator(const Position& position, const std::optional<Truth>& truth)
      : position_(position), truth_(truth) {
    const Pool& pool = position.pool();
    for (const Pair& pair : pool.state().pairs) {
      labels_.Add(DeriveSeed(DeriveSeed(0, pool[pair.members[0]].id), pool[pair.members[1]].id));
    }
  }

  absl::StatusOr<simulation::Contender> Enter(const Strategy& strategy) const {
    RETURN_IF_ERROR(CheckServes(strategy, position_));
    FirstRound first_round{&strategy, position_.pool()};
    Settings settings = first_round.pool.settings();
    settings.strategy = strategy.name;
    RETURN_IF_ERROR(first_round.pool.SetSettings(settings).status());
    ASSIGN_OR_RETURN(first_round.plan, PlanRound(first_round.pool, position_, {settings.seed}));
    simulation::Contender contender{.ignores_luck = truth_ && !strategy.is_random,
                                    .guarantee = first_round.plan.guarantee};
    contender.play = [this, first_round = std::move(first_round)](Luck luck) {
      return Play(first_round, luck);
    };
    return contender;
  }

 private:
  absl::StatusOr<Game> Play(const FirstRound& first_round, Luck luck) const {
    Pool pool = first_round.pool;
    Game game;
    bool is_at_start = pool.totals().pending_count() == 0;
    if (!is_at_start) RETURN_IF_ERROR(Settle(pool, pool.state().probes.ids(), luck, game));
    while (!position_.stop().Poll()) {
      RoundPlan plan;
      if (!std::exchange(is_at_start, false)) {
        ASSIGN_OR_RETURN(plan, PlanRound(pool, Position(pool, position_.stop()), {luck.choices}));
      } else if (first_round.strategy->is_random) {
        ASSIGN_OR_RETURN(plan, PlanRound(pool, position_, {luck.choices}));
      } else {
        plan = first_round.plan;
      }
      if (plan.pairs.empty()) break;
      for (int i = 0; i <= plan.empty_rounds; ++i) game.BeginRound();
      if (pool.settings().max_sit_outs) {
        plan.round.sit_out_changes =
            pool.state().rounds.ChangesTo(ExplainSitOuts(pool, plan, std::nullopt));
        game.unserved += static_cast<int>(plan.round.unserved.size());
      }
      game.probes += static_cast<int>(plan.pairs.size());
      RETURN_IF_ERROR(pool.StartRound(std::move(plan)));
      RETURN_IF_ERROR(Settle(pool, pool.ProbesOfRound(pool.round_count()), luck, game));
    }
    return game;
  }

  // Gives those of `probes` that are pending their outcomes.
  absl::Status Settle(Pool& pool, IdRange<ProbeId> probes, Luck luck, Game& game) const {
    std::vector<Verdict> verdicts;
    for (const ProbeId id : probes) {
      const Probe& probe = pool[id];
      if (probe.result.outcome != Outcome::kPending) continue;
      const bool succeeds =
          truth_ ? (*truth_)[probe.pair]
                 : Rng(DeriveSeed(luck.outcomes, labels_[probe.pair])).Chance(probe.probability);
      game.Settle(succeeds, truth_ ? static_cast<double>(succeeds) : probe.probability,
                  probe.weight);
      if (succeeds) {
        for (const ParticipantId member : pool[probe.pair].members) game.matched.push_back(member);
      }
      verdicts.push_back({id, {succeeds ? Outcome::kSuccess : Outcome::kFailure}});
    }
    return pool.Record(verdicts).status();
  }

  const Position& position_;
  const std::optional<Truth>& truth_;
  IdVector<PairId, uint64_t> labels_;  // From the members' ids, so that row order has no say.
};

}  // namespace

absl::StatusOr<simulation::Comparison> Simulate(const Position& position,
                                                const Experiment& experiment,
                                                const simulation::Workers& workers) {
  const Simulator simulator(position, experiment.truth);
  simulation::Contest contest{.seed = position.pool().settings().seed,
                              .trials = experiment.trials,
                              .participant_count = position.pool().state().participants.size()};
  for (const Strategy* strategy : experiment.strategies) {
    ASSIGN_OR_RETURN(contest.contenders.emplace_back(), simulator.Enter(*strategy));
  }
  return Compare(contest, workers, position.stop());
}

}  // namespace matchprobe::pairing
