#include "core/pairing/strategies/lookahead.h"

#include <algorithm>
#include <cmath>

#include "core/pairing/components.h"
#include "core/pairing/exact.h"
#include "core/pairing/pool.h"
#include "core/pairing/stars.h"
#include "core/pairing/strategies/max_weight.h"

namespace matchprobe::pairing {
namespace {

// Play is little affected by these: half or twice as much of any moves its mean by about 0.1%.
constexpr int kSteps = 30;
constexpr double kFirstStepSize = 0.15;
constexpr double kSoftness = 0.1;

// The most rounds in view, and the number after which a pool without a limit should be ending.
constexpr int kFarthest = 8;

using Scores = IdVector<EdgeId, double>;

int MostPatience(const Graph& graph) {
  int most = 1;
  for (const Vertex& vertex : graph.vertices()) most = std::max(most, vertex.patience);
  return most;
}

// g. While rounds are plentiful, waiting looks free to a star, and a pool would dawdle. So g then
// falls as the pool gets older.
double Discount(bool rounds_are_plentiful, int rounds_played) {
  constexpr double kPatient = 0.99;
  constexpr double kHurried = 0.85;
  const double age = rounds_are_plentiful ? std::min(1.0, 1.0 * rounds_played / kFarthest) : 0;
  return std::lerp(kPatient, kHurried, age * age);
}

Scores ScoreByStars(const Graph& graph, int rounds_played, const StopToken& stop) {
  Scores scores;
  for (const Edge& edge : graph.edges()) scores.Add(edge.expected_weight());
  const int horizon = std::min(MostPatience(graph), kFarthest);
  if (horizon == 1) return scores;

  Stars stars(graph, horizon);
  stars.Solve(kSoftness);
  for (int step = 0; step < kSteps && !stop.Poll(); ++step) {
    stars.Step(kFirstStepSize / std::sqrt(1 + 0.2 * step), /*momentum=*/0);
    stars.Solve(kSoftness);
  }

  const Stars::Outlook outlook = stars.LookAhead();
  const double g = Discount(graph.limits().rounds != horizon, rounds_played);
  for (const EdgeId e : scores.ids()) {
    for (const VertexId v : {graph[e].u, graph[e].v}) {
      scores[e] += g * ((1 - graph[e].p) * outlook.after_failure[EndAt(graph, e, v)] -
                        outlook.after_waiting[v]);
    }
  }
  return scores;
}

// The best round of an easy part. With no limit it would be one probe, so the part is given one.
std::vector<EdgeId> PlayExactly(const Graph& part, int rounds_played) {
  Limits limits = part.limits();
  if (!limits.rounds) limits.rounds = std::max(MostPatience(part), kFarthest - rounds_played);
  return SolveExactly(Graph(part.vertices(), part.edges(), limits), StopToken()).value().round;
}

}  // namespace

absl::StatusOr<Proposal> Lookahead(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  const int rounds_played = turn.position.pool().round_count();
  const EasyParts parts = FindEasyParts(graph);

  Scores scores(graph.edges().size());
  const Subgraph rest = Restrict(graph, parts.rest);
  const Scores by_stars = ScoreByStars(rest.graph, rounds_played, turn.position.stop());
  for (const EdgeId e : by_stars.ids()) scores[rest.originals[e]] = by_stars[e];
  for (const std::vector<EdgeId>& edges : parts.easy) {
    const Subgraph part = Restrict(graph, edges);
    for (const EdgeId e : PlayExactly(part.graph, rounds_played)) {
      scores[part.originals[e]] = part.graph[e].expected_weight();
    }
  }

  std::vector<EdgeId> round =
      BestRound(graph, turn.max_probes, [&](EdgeId e) { return scores[e]; });
  if (round.empty()) return MaxWeight(turn);
  return Proposal{.rounds = {std::move(round)}};
}

}  // namespace matchprobe::pairing
