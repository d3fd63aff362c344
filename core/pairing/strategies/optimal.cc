#include "core/pairing/strategies/optimal.h"

#include "core/pairing/components.h"
#include "core/pairing/exact.h"
#include "core/pairing/strategies/max_weight.h"
#include "status/reason.h"

namespace matchprobe::pairing {

absl::Status CheckOptimal(const Position& position) {
  const Graph& graph = position.graph();
  const size_t most = graph.limits().rounds ? kMostExactEdgesInRounds : kMostExactEdges;
  for (const std::vector<EdgeId>& part : IndependentParts(graph)) {
    if (part.size() <= most || IsStar(Restrict(graph, part).graph)) continue;
    return Error(reason::kStrategyUnsuitable, "optimal takes at most ", most, " open pairs that ",
                 TablesAreScarce(graph) ? "compete for tables" : "are linked by their participants",
                 ", and this pool has ", part.size(), "; choose ", DefaultStrategy().name);
  }
  return absl::OkStatus();
}

absl::StatusOr<Proposal> Optimal(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  IdVector<EdgeId, double> scores(graph.edges().size());
  for (std::vector<EdgeId>& edges : IndependentParts(graph)) {
    std::erase_if(edges, [&](EdgeId e) { return !graph.IsReady(e); });
    const Subgraph part = Restrict(graph, edges);
    const std::optional<ExactSolution> best = SolveExactly(part.graph, turn.position.stop());
    if (!best) return Error(reason::kOutOfTime, "optimal did not finish in time; allow more");
    for (const EdgeId e : best->round) scores[part.originals[e]] = part.graph[e].expected_weight();
  }
  // With no limit on rounds, the parts for which there is no table lose nothing by waiting.
  return Proposal{{BestRound(graph, turn.max_probes, [&](EdgeId e) { return scores[e]; })}, 1};
}

}  // namespace matchprobe::pairing
