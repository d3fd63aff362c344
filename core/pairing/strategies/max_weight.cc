#include "core/pairing/strategies/max_weight.h"

#include "core/solver/matching.h"

namespace matchprobe::pairing {

std::vector<EdgeId> BestRound(const Graph& graph, std::optional<int> max_probes,
                              absl::FunctionRef<double(EdgeId)> score, const StopToken& stop) {
  std::vector<solver::WeightedEdge> edges;
  edges.reserve(graph.edges().size());
  for (const EdgeId e : graph.edges().ids()) {
    edges.push_back({static_cast<int>(graph[e].u), static_cast<int>(graph[e].v),
                     graph.IsReady(e) ? score(e) : 0});
  }
  const auto vertex_count = static_cast<int>(graph.vertices().size());
  std::vector<EdgeId> round;
  for (const int e : solver::MaxWeightMatching(vertex_count, edges, max_probes, stop)) {
    round.push_back(EdgeId{e});
  }
  return round;
}

IdVector<EdgeId, double> WorthAtOnce(const Graph& graph) {
  IdVector<EdgeId, double> scores;
  scores.Reserve(graph.edges().size());
  for (const Edge& edge : graph.edges()) scores.Add(edge.expected_weight());
  return scores;
}

absl::StatusOr<Proposal> MaxWeight(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  Proposal proposal{.scores = WorthAtOnce(graph)};
  const auto score = [&](EdgeId e) { return proposal.scores[e]; };
  proposal.rounds = {BestRound(graph, turn.max_probes, score, turn.position.stop())};
  return proposal;
}

}  // namespace matchprobe::pairing
