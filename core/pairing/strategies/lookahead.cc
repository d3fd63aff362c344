#include "core/pairing/strategies/lookahead.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/pairing/components.h"
#include "core/pairing/exact.h"
#include "core/pairing/pool.h"
#include "core/pairing/strategies/appraiser.h"
#include "core/pairing/strategies/max_weight.h"

namespace matchprobe::pairing {
namespace {

// Each closer look costs a matching, which on a large graph outweighs the 0.3% that they win.
constexpr int kCloserLooks = 3;
constexpr size_t kMostEdgesToLookCloser = 50'000;

// The most rounds in view, and the number after which a pool without a limit should be ending.
constexpr int kFarthest = 8;

int MostPatience(const Graph& graph) {
  int most = 1;
  for (const Vertex& vertex : graph.vertices()) most = std::max(most, vertex.patience);
  return most;
}

// The probes that `v` has any real chance of needing.
int UsefulPatience(const Graph& graph, VertexId v) {
  constexpr double kNegligible = 0.01;
  const std::span<const EdgeId> edges = graph.Incident(v);
  int probes = 0;
  for (double unmatched = 1; probes < graph[v].patience && unmatched > kNegligible; ++probes) {
    unmatched *= 1 - graph[edges[edges.size() - 1 - probes]].p;
  }
  return probes;
}

// k: the rounds in which nearly all patience could be used up. To look further for the sake of a
// few would have all the others wait.
int Horizon(const Graph& graph) {
  constexpr double kShareInView = 0.92;
  std::array<double, kFarthest + 1> in_view{};
  for (const VertexId v : graph.vertices().ids()) {
    const int patience = UsefulPatience(graph, v);
    for (int k = 1; k <= kFarthest; ++k) in_view[k] += std::min(patience, k);
  }
  int horizon = 1;
  while (in_view[horizon] < kShareInView * in_view[kFarthest]) ++horizon;
  return horizon;
}

// g. While rounds are plentiful, waiting looks free to a star, and a pool would dawdle. So g then
// falls as the pool gets older.
double Discount(bool rounds_are_plentiful, int rounds_played) {
  constexpr double kPatient = 0.99;
  constexpr double kHurried = 0.85;
  const double age = rounds_are_plentiful ? std::min(1.0, 1.0 * rounds_played / kFarthest) : 0;
  return std::lerp(kPatient, kHurried, age * age);
}

double ExpectedMatches(const Graph& graph, const std::vector<EdgeId>& round) {
  double sum = 0;
  for (const EdgeId e : round) sum += graph[e].p;
  return sum;
}

Scores ScoreByStars(const Graph& graph, const Turn& turn) {
  const int horizon = Horizon(graph);
  Scores scores;
  for (const Edge& edge : graph.edges()) scores.Add(edge.expected_weight());
  if (horizon == 1) return scores;

  const StopToken& stop = turn.position.stop();
  const double discount =
      Discount(graph.limits().rounds != horizon, turn.position.pool().round_count());
  Appraiser appraiser(graph, horizon, discount, stop);
  scores = appraiser.Appraise();
  if (scores.size() > kMostEdgesToLookCloser) return scores;

  const auto best_round = [&](const Scores& by) {
    return BestRound(graph, turn.max_probes, [&](EdgeId e) { return by[e]; }, stop);
  };
  std::vector<EdgeId> round = best_round(scores);
  // The more people wait, the more each seems to be worth to the others, and that can feed on
  // itself. So if refining would lose more than 20% of the expected matches, the first round is
  // used.
  constexpr double kLeastShare = 0.8;
  const double least_matches = kLeastShare * ExpectedMatches(graph, round);
  // Each look supposes that the next round is any of those favoured so far.
  IdVector<EdgeId, double> chances(scores.size());
  for (int look = 1; look <= kCloserLooks && !stop.Poll(); ++look) {
    for (double& chance : chances) chance *= (look - 1.0) / look;
    for (const EdgeId e : round) chances[e] += 1.0 / look;
    Scores closer = appraiser.Reappraise(chances);
    round = best_round(closer);
    if (ExpectedMatches(graph, round) >= least_matches) scores = std::move(closer);
  }
  return scores;
}

// The best round of an easy part. With no limit it would be one probe, so the part is given one.
std::vector<EdgeId> PlayExactly(const Graph& part, const Turn& turn) {
  const int rounds_played = turn.position.pool().round_count();
  Limits limits = part.limits();
  if (!limits.rounds) limits.rounds = std::max(MostPatience(part), kFarthest - rounds_played);
  std::optional<ExactSolution> best =
      SolveExactly(Graph(part.vertices(), part.edges(), limits), turn.position.stop());
  if (best) return std::move(best->round);
  return BestRound(part, std::nullopt, [&](EdgeId e) { return part[e].expected_weight(); });
}

Scores Score(const Graph& graph, const Turn& turn) {
  // Exact play knows nothing of attendance.
  if (turn.position.pool().HasAbsences()) return ScoreByStars(graph, turn);
  const EasyParts parts = FindEasyParts(graph);

  Scores scores(graph.edges().size());
  const Subgraph rest = Restrict(graph, parts.rest);
  const Scores by_stars = ScoreByStars(rest.graph, turn);
  for (const EdgeId e : by_stars.ids()) scores[rest.originals[e]] = by_stars[e];
  for (const std::vector<EdgeId>& edges : parts.easy) {
    const Subgraph part = Restrict(graph, edges);
    for (const EdgeId e : PlayExactly(part.graph, turn)) {
      scores[part.originals[e]] = part.graph[e].expected_weight();
    }
  }
  return scores;
}

}  // namespace

absl::StatusOr<Proposal> Lookahead(const Turn& turn) {
  const std::optional<Subgraph>& shortlist = turn.position.shortlist();
  const Graph& graph = shortlist ? shortlist->graph : turn.position.graph();
  Scores scores = Score(graph, turn);
  std::vector<EdgeId> round =
      BestRound(graph, turn.max_probes, [&](EdgeId e) { return scores[e]; }, turn.position.stop());
  if (round.empty()) return MaxWeight(turn);
  if (shortlist) {
    for (EdgeId& e : round) e = shortlist->originals[e];
    Scores of_all(turn.position.graph().edges().size());
    for (const EdgeId e : scores.ids()) of_all[shortlist->originals[e]] = scores[e];
    scores = std::move(of_all);
  }
  return Proposal{.rounds = {std::move(round)}, .scores = std::move(scores)};
}

}  // namespace matchprobe::pairing
