#include "core/exchange/strategy.h"

#include <algorithm>

#include "core/exchange/lookahead.h"
#include "core/exchange/swaps.h"
#include "core/named.h"
#include "core/pairing/strategy.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

// Rounds beyond this many change today's choice too little to pay for their rows.
constexpr int kHorizon = 4;

absl::StatusOr<Clearing> MaxTransplants(const Position& position, Quotas quotas) {
  return Clear(position.graph(), SureWeights(position.graph()), quotas, position.stop());
}

absl::StatusOr<Clearing> MaxWeight(const Position& position, Quotas quotas) {
  if (quotas == QuotasOf(position.pool())) return position.best_round();
  return Clear(position.graph(), ExpectedWeights(position.graph()), quotas, position.stop());
}

absl::StatusOr<Clearing> Lookahead(const Position& position, Quotas quotas) {
  const Pool& pool = position.pool();
  const Graph& graph = position.graph();
  const Horizon horizon{.rounds = std::min(kHorizon, pool.RoundsLeft().value_or(kHorizon)),
                        .now = quotas,
                        .later = QuotasOf(pool),
                        .keeps_bridge_donors = pool.rules().keeps_bridge_donors};
  // If nothing can fail and all can be tried at once, there is nothing to wait for.
  const bool is_plain = quotas == Quotas() && !horizon.keeps_bridge_donors &&
                        std::ranges::all_of(graph.edges(), [](auto& edge) { return edge.p == 1; });
  if (horizon.rounds == 1 || is_plain) return MaxWeight(position, quotas);

  // The second half of the time is for the round itself.
  const StopToken halfway = position.stop().Share(0.5);
  ASSIGN_OR_RETURN(const Terms terms, LookAhead(graph, horizon, halfway));
  if (halfway.fired()) return MaxWeight(position, quotas);
  ASSIGN_OR_RETURN(Clearing clearing, Clear(graph, terms, quotas, position.stop()));
  if (clearing.routes.empty()) return MaxWeight(position, quotas);
  return clearing;
}

std::vector<Strategy> ListStrategies() {
  std::vector<Strategy> strategies = {
      {"lookahead", "The best round once later chances, and what each test teaches, are counted.",
       Lookahead},
      {"max-weight", "The most expected score in each round, with no thought for later ones.",
       MaxWeight},
      {"max-transplants", "The most score in each round, as if no crossmatch could fail.",
       MaxTransplants}};
  for (const pairing::Strategy& other : pairing::Strategies()) {
    if (FindNamed(strategies, other.name).ok()) continue;
    strategies.push_back({other.name, other.summary, nullptr, other.is_random});
  }
  return strategies;
}

}  // namespace

const std::vector<Strategy>& Strategies() {
  static const std::vector<Strategy> kAll = ListStrategies();
  return kAll;
}

absl::StatusOr<const Strategy*> FindStrategy(std::string_view name) {
  return FindNamed(Strategies(), name);
}

absl::Status CheckServes(const Strategy& strategy, const Pool& pool) {
  if (strategy.choose != nullptr) return absl::OkStatus();
  const auto refuse = [&](const char* cause) {
    return Error(reason::kStrategyUnsuitable, strategy.name, cause, ", or choose ",
                 Strategies().front().name);
  };
  if (!pool.rules().AllowsOnlySwaps()) {
    return refuse(" plans only two-way swaps; cap cycles at 2 and chains at 0");
  }
  if (std::ranges::any_of(pool.state().recipients, &Recipient::required)) {
    return refuse(" cannot promise anyone an exchange; require none");
  }
  if (pool.rules().max_crossmatches_per_round == 1) {
    return refuse(" needs two crossmatches for each swap; raise the limit");
  }
  ASSIGN_OR_RETURN(const pairing::Strategy* same, pairing::FindStrategy(strategy.name));
  const StopToken never;
  return pairing::CheckServes(*same, pairing::Position(AsSwaps(pool).pool, never));
}

}  // namespace matchprobe::exchange
