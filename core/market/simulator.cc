#include "core/market/simulator.h"

#include <algorithm>
#include <utility>

#include "core/random.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::market {
namespace {

using simulation::Game;
using simulation::Luck;

// Sees a visit through to its end.
absl::Status Serve(Pool& pool, BuyerId buyer, Luck luck, Game& game) {
  const uint64_t tastes = DeriveSeed(luck.outcomes, Index(buyer));
  while (true) {
    const Decision decision = NextOffer(pool, buyer);
    if (decision.status != BuyerStatus::kPending) return absl::OkStatus();
    if (decision.item) {
      RETURN_IF_ERROR(pool.Offer(buyer, *decision.item, std::nullopt).status());
      ++game.probes;
    }
    const ProbeId id = *pool.Engagement(buyer);
    const Probe& offer = pool[id];
    const bool buys = Rng(DeriveSeed(tastes, Index(offer.item))).Chance(offer.probability);
    game.best_this_round = game.won.total;  // Each offer rests on the answers before it.
    game.Settle(buys, offer.probability, offer.weight);
    const Verdict answer{id, buys ? Outcome::kSuccess : Outcome::kFailure};
    RETURN_IF_ERROR(pool.Record({&answer, 1}).status());
  }
}

absl::StatusOr<Game> Play(State state, Luck luck, const StopToken& stop) {
  state.settings.seed = luck.choices;
  Pool pool(std::move(state));
  Game game;
  for (const BuyerId buyer : pool.state().buyers.ids()) {
    if (stop.Poll()) return game;
    RETURN_IF_ERROR(Serve(pool, buyer, luck, game));
  }

  std::vector<double> running_totals;
  double total = 0;
  for (const BuyerType& type : pool.state().buyer_types) {
    running_totals.push_back(total += type.expected_arrivals);
  }
  Rng rng(DeriveSeed(luck.outcomes, "arrivals"));
  int label = 0;
  while (rng.Chance(pool.ArrivalsLeft()) && !stop.Poll()) {
    const auto drawn =
        std::upper_bound(running_totals.begin(), running_totals.end() - 1, rng.Uniform() * total);
    const auto type = static_cast<TypeId>(drawn - running_totals.begin());
    while (!pool.CheckArrival(std::to_string(label)).ok()) ++label;
    ASSIGN_OR_RETURN(const BuyerId buyer, pool.Arrive(std::to_string(label++), type));
    RETURN_IF_ERROR(Serve(pool, buyer, luck, game));
  }
  return game;
}

absl::StatusOr<Pool> Under(const Strategy& strategy, Pool pool, const StopToken& stop) {
  Settings settings = pool.settings();
  settings.strategy = strategy.name;
  RETURN_IF_ERROR(pool.SetSettings(settings, pool.rules()).status());
  if (pool.guide().strategy.empty()) {
    ASSIGN_OR_RETURN(Guide guide, MakeGuide(pool, stop));
    RETURN_IF_ERROR(pool.SetGuide(std::move(guide)));
  }
  return pool;
}

}  // namespace

absl::StatusOr<simulation::Comparison> Simulate(const Pool& pool, const Experiment& experiment,
                                                const simulation::Workers& workers,
                                                const StopToken& stop) {
  if (pool.ArrivalsLeft() > kMaxSimulatedArrivals) {
    return Error(reason::kLimitExceeded, "a simulation plays at most ", kMaxSimulatedArrivals,
                 " arrivals, and this pool expects ", pool.ArrivalsLeft(),
                 "; scale its arrivals and stock down");
  }
  simulation::Contest contest{.seed = pool.settings().seed, .trials = experiment.trials};
  for (const Strategy* strategy : experiment.strategies) {
    ASSIGN_OR_RETURN(const Pool start, Under(*strategy, pool, stop));
    contest.contenders.push_back(
        {.play = [&stop, state = start.state()](Luck luck) { return Play(state, luck, stop); },
         .guarantee = start.guarantee()});
  }
  return Compare(contest, workers, stop);
}

}  // namespace matchprobe::market
