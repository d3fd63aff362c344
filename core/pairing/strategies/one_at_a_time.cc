#include "core/pairing/strategies/one_at_a_time.h"

#include <algorithm>
#include <functional>

#include "core/pairing/prefix_rounding.h"
#include "core/pairing/ratios.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

Matchings OneByOne(const std::vector<EdgeId>& order) {
  Matchings rounds;
  rounds.reserve(order.size());
  for (const EdgeId e : order) rounds.push_back({e});
  return rounds;
}

// The edges with p of at least `least`, by descending p.
std::vector<EdgeId> LikeliestFirst(const Graph& graph, double least) {
  std::vector<EdgeId> order;
  for (const EdgeId e : graph.edges().ids()) {
    if (graph[e].p >= least) order.push_back(e);
  }
  std::ranges::stable_sort(order, std::greater(), [&](EdgeId e) { return graph[e].p; });
  return order;
}

std::optional<double> IfUnweighted(const Graph& graph, double ratio) {
  return HasEqualWeights(graph) ? std::optional(ratio) : std::nullopt;
}

}  // namespace

absl::StatusOr<Proposal> RandomOrder(const Turn& turn) {
  const double alpha = turn.settings.alpha.value_or(kPapersAlpha);
  ASSIGN_OR_RETURN(const Relaxation relaxation, turn.position.relaxation());
  std::vector<EdgeId> order;
  for (const EdgeId e : relaxation.probe_rates.ids()) {
    if (turn.rng.Chance(relaxation.probe_rates[e] / alpha)) order.push_back(e);
  }
  Shuffle(order, turn.rng);
  return Proposal{OneByOne(order), AllowForGap(RandomOrderRatio(alpha), relaxation)};
}

absl::StatusOr<Proposal> EdgeProbe(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  ASSIGN_OR_RETURN(const Relaxation relaxation, turn.position.relaxation());
  std::vector<EdgeId> order = RoundByPrefixCaps(graph, relaxation.probe_rates);
  Shuffle(order, turn.rng);
  const double ratio =
      PrefixRoundingRatio(MaxProbability(graph), turn.position.sides().has_value());
  return Proposal{OneByOne(order), AllowForGap(ratio, relaxation)};
}

absl::StatusOr<Proposal> Greedy(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  return Proposal{OneByOne(LikeliestFirst(graph, 0)), IfUnweighted(graph, 2)};
}

absl::StatusOr<Proposal> Hybrid(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  const bool two_sided = turn.position.sides().has_value();
  const double critical = two_sided ? 0.49 : 0.12;
  if (MaxProbability(graph) < critical) return EdgeProbe(turn);
  const double ratio =
      std::max(4 - critical, PrefixRoundingRatio(critical, two_sided));  // Theorem 5.
  return Proposal{OneByOne(LikeliestFirst(graph, critical)), IfUnweighted(graph, ratio),
                  /*has_sequel=*/true};
}

}  // namespace matchprobe::pairing
