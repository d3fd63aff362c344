#include "core/packing/simulator.h"

#include <optional>
#include <utility>

#include "core/packing/planner.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe::packing {
namespace {

using simulation::Gain;
using simulation::Game;
using simulation::Luck;

// From the item's id, so that every strategy meets the same result.
ResultId Fate(const Item& item, Luck luck) {
  double draw = Rng(DeriveSeed(luck.outcomes, item.id)).Uniform();
  ResultId fate{};
  for (const ResultId id : item.results.ids()) {
    if (draw >= 0 && item.results[id].probability > 0) fate = id;
    draw -= item.results[id].probability;
  }
  return fate;
}

Gain GainOf(const Item& item, ResultId result) {
  return {item.results[result].weight, item.OutcomeOf(result) == Outcome::kSuccess ? 1.0 : 0};
}

Gain MostOf(const Item& item) {
  Gain most;
  for (const ResultId id : item.results.ids()) {
    if (item.results[id].probability > 0) most = Highest(most, GainOf(item, id));
  }
  return most;
}

// Gives those of the probes that are pending their results.
absl::Status Settle(Pool& pool, IdRange<ProbeId> probes, Luck luck, Game& game) {
  std::vector<Verdict> verdicts;
  for (const ProbeId id : probes) {
    if (pool.OutcomeOf(id) != Outcome::kPending) continue;
    const ItemId item = pool[id].item;
    const ResultId result = Fate(pool[item], luck);
    verdicts.push_back({id, {pool[item].OutcomeOf(result), result}});
    const Footprint& footprint = pool.FootprintOf(item);
    game.Settle(GainOf(pool[item], result), {footprint.expected_weight, footprint.success_chance},
                MostOf(pool[item]));
  }
  return pool.Record(verdicts).status();
}

// `opening` is the first round, if luck has no say in it.
absl::StatusOr<Game> Play(Pool pool, std::optional<RoundPlan> opening, Luck luck,
                          const StopToken& stop) {
  Game game;
  RETURN_IF_ERROR(Settle(pool, pool.state().probes.ids(), luck, game));
  while (!stop.Poll()) {
    if (!opening) {
      ASSIGN_OR_RETURN(opening, PlanRound(pool, {luck.choices}, stop));
    }
    if (opening->items.empty()) break;
    game.BeginRound();
    game.probes += static_cast<int>(opening->items.size());
    RETURN_IF_ERROR(pool.StartRound(*std::exchange(opening, std::nullopt)));
    RETURN_IF_ERROR(
        Settle(pool, ProbesOfRound(pool.state().probes, pool.round_count()), luck, game));
  }
  return game;
}

}  // namespace

absl::StatusOr<simulation::Comparison> Simulate(const Pool& pool, const Experiment& experiment,
                                                const simulation::Workers& workers,
                                                const StopToken& stop) {
  simulation::Contest contest{.seed = pool.settings().seed, .trials = experiment.trials};
  for (const Strategy* strategy : experiment.strategies) {
    Pool start = pool;
    Settings settings = pool.settings();
    settings.strategy = strategy->name;
    RETURN_IF_ERROR(start.SetSettings(settings).status());
    ASSIGN_OR_RETURN(RoundPlan plan, PlanRound(start, {contest.seed}, stop));
    simulation::Contender contender{.guarantee = plan.guarantee};
    std::optional<RoundPlan> opening;
    if (!strategy->is_random && pool.totals().pending_count() == 0) opening = std::move(plan);
    contender.play = [&stop, start = std::move(start), opening = std::move(opening)](Luck luck) {
      return Play(start, opening, luck, stop);
    };
    contest.contenders.push_back(std::move(contender));
  }
  return Compare(contest, workers, stop);
}

}  // namespace matchprobe::packing
