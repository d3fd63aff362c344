#include "core/pairing/strategies/lookahead.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/pairing/components.h"
#include "core/pairing/exact.h"
#include "core/pairing/pool.h"
#include "core/pairing/rollouts.h"
#include "core/pairing/strategies/appraiser.h"
#include "core/pairing/strategies/max_weight.h"
#include "core/pairing/strategies/tuning.h"

namespace matchprobe::pairing {
namespace {

int MostPatience(const Graph& graph) {
  int most = 1;
  for (const Vertex& vertex : graph.vertices()) most = std::max(most, vertex.patience);
  return most;
}

// The probes that `v` has any real chance of needing.
int UsefulPatience(const Graph& graph, VertexId v) {
  const std::span<const EdgeId> edges = graph.Incident(v);
  int probes = 0;
  for (double unmatched = 1; probes < graph[v].patience && unmatched > Tuning::kNegligibleChance;
       ++probes) {
    unmatched *= 1 - graph[edges[edges.size() - 1 - probes]].p;
  }
  return probes;
}

// k: the rounds in which nearly all patience could be used up.
int Horizon(const Graph& graph) {
  std::array<double, Tuning::kFarthest + 1> in_view{};
  for (const VertexId v : graph.vertices().ids()) {
    const int patience = UsefulPatience(graph, v);
    for (int k = 1; k <= Tuning::kFarthest; ++k) in_view[k] += std::min(patience, k);
  }
  int horizon = 1;
  while (in_view[horizon] < Tuning::kShareInView * in_view[Tuning::kFarthest]) ++horizon;
  return horizon;
}

double Coarse(double score) {
  int exponent = 0;
  const double digits = std::ldexp(std::frexp(score, &exponent), Tuning::kDigitsIfLarge);
  return std::ldexp(std::round(digits), exponent - Tuning::kDigitsIfLarge);
}

// An independent part that is small, or short of tables, keeps the stars' scores only if their
// round wins more there in real play than the round of most expected weight does.
void CheckByRollouts(const Graph& graph, const Turn& turn, const std::vector<EdgeId>& round,
                     Scores& scores) {
  std::vector<std::vector<EdgeId>> parts = IndependentParts(graph);
  if (!TablesAreScarce(graph))
    std::erase_if(parts,
                  [](const auto& part) { return part.size() > Tuning::kMostEdgesToRollOut; });
  if (parts.empty()) return;
  const StopToken& stop = turn.position.stop();
  const Scores at_once = WorthAtOnce(graph);
  const std::vector<EdgeId> plain =
      BestRound(graph, turn.max_probes, [&](EdgeId e) { return at_once[e]; }, stop);
  if (plain == round) return;
  const std::vector<Scores> won = RollOut(graph, {round, plain}, Tuning::kRolloutWork, stop);
  for (const std::vector<EdgeId>& part : parts) {
    double lead = 0;
    for (const EdgeId e : part) lead += won[0][e] - won[1][e];
    constexpr double kRoundingError = 1e-12;
    if (lead > kRoundingError * ExpectedWeight(graph, part)) continue;
    for (const EdgeId e : part) scores[e] = at_once[e];
  }
}

Scores ScoreByStars(const Graph& graph, const Turn& turn) {
  const int horizon = Horizon(graph);
  const StopToken& stop = turn.position.stop();
  if (horizon == 1 || stop.Poll()) return WorthAtOnce(graph);
  Appraiser appraiser(graph, horizon, stop);
  Scores scores = appraiser.Appraise();
  if (stop.fired()) return WorthAtOnce(graph);
  if (scores.size() > Tuning::kLarge) {
    for (double& score : scores) score = Coarse(score);
    return scores;
  }

  const auto best_round = [&] {
    return BestRound(graph, turn.max_probes, [&](EdgeId e) { return scores[e]; }, stop);
  };
  std::vector<EdgeId> round = best_round();
  // Each look supposes that the next round is any of those favoured so far.
  IdVector<EdgeId, double> chances(scores.size());
  for (int look = 1; look <= Tuning::kCloserLooks && !stop.Poll(); ++look) {
    for (double& chance : chances) chance *= (look - 1.0) / look;
    for (const EdgeId e : round) chances[e] += 1.0 / look;
    scores = appraiser.Reappraise(chances);
    round = best_round();
  }
  CheckByRollouts(graph, turn, round, scores);
  return scores;
}

// The best round of an easy part. With no limit it would be one probe, so the part is given one.
std::vector<EdgeId> PlayExactly(const Graph& part, const Turn& turn) {
  const int rounds_played = turn.position.pool().round_count();
  Limits limits = part.limits();
  if (!limits.rounds)
    limits.rounds = std::max(MostPatience(part), Tuning::kFarthest - rounds_played);
  std::optional<ExactSolution> best =
      SolveExactly(Graph(part.vertices(), part.edges(), limits), turn.position.stop());
  if (best) return std::move(best->round);
  return BestRound(part, std::nullopt, [&](EdgeId e) { return part[e].expected_weight(); });
}

Scores Score(const Graph& graph, const Turn& turn) {
  // Exact play knows nothing of attendance.
  if (turn.position.pool().HasAbsences()) return ScoreByStars(graph, turn);
  const EasyParts parts = FindEasyParts(graph);
  if (parts.easy.empty()) return ScoreByStars(graph, turn);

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
