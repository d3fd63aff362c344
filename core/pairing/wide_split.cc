#include "core/pairing/wide_split.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "core/pairing/stars.h"

namespace matchprobe::pairing {
namespace {

using Openings = absl::InlinedVector<Opening, 5>;

// Times p. A gain too small to matter is let pass, or the far end of a long list would take any
// edge.
double Threshold(const Openings& openings, const Edge& edge) {
  constexpr double kNegligibleGain = 0.06;
  double least = std::numeric_limits<double>::infinity();
  for (const Opening& opening : openings) {
    least = std::min(least, opening.value - (1 - edge.p) * opening.value_after_failure +
                                kNegligibleGain * edge.expected_weight() / opening.reach);
  }
  return least;
}

}  // namespace

double BoundByWideSplit(const Graph& graph, const Subgraph& shortlist, Split split) {
  IdVector<VertexId, Openings> openings(graph.vertices().size());
  ForEachStar<ExactStar>(graph, [&](VertexId v, ExactStar& solver) {
    constexpr double kLeastReach = 1e-3;
    solver.Solve(split.RaysOf(v, /*softness=*/0), StarPatience(graph, v));
    solver.Walk([&](const Ray* /*ray*/, const Opening& opening) {
      if (opening.reach >= kLeastReach) openings[v].push_back(opening);
    });
  });
  IdVector<EdgeId, double> tilts(graph.edges().size());
  ForEachBlock(tilts.size(), kLightBlock, [&](size_t first, size_t last) {
    for (const EdgeId e : IdRange<EdgeId>(first, last)) {
      const Edge& edge = graph[e];
      const double lead = Threshold(openings[edge.u], edge) - Threshold(openings[edge.v], edge);
      // Past the edge's own weight, one end has nothing left to give up.
      tilts[e] = std::clamp(lead / edge.p, -edge.w, edge.w) / 2;
    }
  });
  for (const EdgeId e : shortlist.originals.ids()) tilts[shortlist.originals[e]] = split.tilt(e);

  const double tables = static_cast<double>(graph.limits().total_probes().value_or(0));
  return split.price() * tables +
         SumOverBlocks(graph.vertices().size(), kStarsAtOnce, [&](size_t first, size_t last) {
           ExactStar solver;
           std::vector<Ray> rays;
           double sum = 0;
           for (const VertexId v : IdRange<VertexId>(first, last)) {
             rays.clear();
             for (const EdgeId e : graph.Incident(v)) {
               Ray ray{.end = EndAt(graph, e, v), .p = graph[e].p, .weight = graph[e].w};
               ray.reward = RewardOf(ray, tilts[e], split.price());
               if (ray.reward > 0) rays.push_back(ray);
             }
             sum += graph[v].availability * solver.Solve(rays, StarPatience(graph, v));
           }
           return sum;
         });
}

}  // namespace matchprobe::pairing
