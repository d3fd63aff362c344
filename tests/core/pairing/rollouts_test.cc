#include "core/pairing/rollouts.h"

#include <algorithm>
#include <set>

#include "core/pairing/strategies/max_weight.h"
#include "tests/support/pools.h"

namespace matchprobe::pairing {
namespace {

using namespace matchprobe::testing;

// One play, in which just the edges in the bits of `outcomes` succeed.
double Play(const Graph& graph, const std::vector<EdgeId>& first, unsigned outcomes) {
  std::vector<EdgeId> untried;
  for (const EdgeId e : graph.edges().ids()) untried.push_back(e);
  std::ranges::stable_sort(untried, std::greater(),
                           [&](EdgeId e) { return graph[e].expected_weight(); });
  IdVector<VertexId, Vertex> people = graph.vertices();
  double won = 0;
  for (int round = 0; round < graph.limits().rounds.value_or(100); ++round) {
    std::set<VertexId> seated;
    for (const EdgeId e : std::vector(round == 0 ? first : untried)) {
      const auto is_free = [&](VertexId v) {
        return people[v].patience > 0 && !seated.contains(v);
      };
      if (!is_free(graph[e].u) || !is_free(graph[e].v)) continue;
      if (std::ssize(seated) / 2 == graph.limits().per_round) break;
      const bool succeeds = (outcomes >> Index(e) & 1U) != 0;
      won += succeeds ? graph[e].w : 0;
      for (const VertexId v : {graph[e].u, graph[e].v}) {
        seated.insert(v);
        people[v].patience = succeeds ? 0 : people[v].patience - 1;
      }
      std::erase(untried, e);
    }
  }
  return won;
}

TEST(Rollouts, AgreeWithPlayingOutEveryOutcome) {
  Rng rng(31);
  for (int trial = 0; trial < 60; ++trial) {
    const Graph graph = RemainingGraph(Build(RandomPool(rng, 7, 8)));
    if (graph.edges().empty()) continue;
    const std::vector<EdgeId> first =
        BestRound(graph, graph.limits().per_round, [&](EdgeId e) { return graph[e].w; });
    double exact = 0;
    for (unsigned outcomes = 0; outcomes < 1U << graph.edges().size(); ++outcomes) {
      double chance = 1;
      for (const EdgeId e : graph.edges().ids())
        chance *= (outcomes >> Index(e) & 1U) != 0 ? graph[e].p : 1 - graph[e].p;
      exact += chance * Play(graph, first, outcomes);
    }
    const auto won = RollOut(graph, {first}, /*work=*/1'000'000, StopToken());
    double estimate = 0;
    for (const double each : won.front()) estimate += each;
    EXPECT_NEAR(estimate, exact, 0.03 * exact) << trial;
  }
}

}  // namespace
}  // namespace matchprobe::pairing
