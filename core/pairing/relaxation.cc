#include "core/pairing/relaxation.h"

#include "core/solver/packing_lp.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

// kC, if it can bind.
std::optional<double> TotalProbes(const Graph& graph) {
  const std::optional<int64_t> total = graph.limits().total_probes();
  if (!total || std::cmp_greater_equal(*total, graph.edges().size())) return std::nullopt;
  return static_cast<double>(*total);
}

}  // namespace

absl::StatusOr<Relaxation> SolveRelaxation(const Graph& graph, const StopToken& stop) {
  solver::PackingLp lp;
  IdVector<VertexId, int> match_row;
  IdVector<VertexId, int> patience_row;
  for (const Vertex& vertex : graph.vertices()) {
    match_row.Add(lp.AddRow(vertex.availability));
    patience_row.Add(lp.AddRow(vertex.availability * vertex.patience));
  }
  std::optional<int> total_row;
  if (const std::optional<double> total = TotalProbes(graph)) total_row = lp.AddRow(*total);
  for (const Edge& e : graph.edges()) {
    lp.AddColumn(e.expected_weight(), {{match_row[e.u], e.p},
                                       {patience_row[e.u], 1},
                                       {match_row[e.v], e.p},
                                       {patience_row[e.v], 1}});
    if (total_row) lp.Extend({*total_row, 1});
  }

  ASSIGN_OR_RETURN(solver::PackingSolution solution, solver::SolvePackingLp(lp, stop));
  return Relaxation{.probe_rates = IdVector<EdgeId, double>(std::move(solution.y)),
                    .value = solution.value,
                    .bound = solution.bound};
}

Relaxation ApproachRelaxation(const Graph& graph, double gap, const StopToken& stop) {
  solver::EdgeLp lp{.total = TotalProbes(graph)};
  lp.vertices.reserve(graph.vertices().size());
  for (const Vertex& vertex : graph.vertices()) {
    lp.vertices.push_back({vertex.availability, vertex.availability * vertex.patience});
  }
  lp.edges.reserve(graph.edges().size());
  for (const Edge& e : graph.edges()) lp.edges.push_back(AsLpEdge(e));
  solver::EdgeLpSolution solution = solver::SolveEdgeLp(lp, gap, stop);
  return {IdVector<EdgeId, double>(std::move(solution.y)), solution.value, solution.bound,
          std::move(solution.prices)};
}

}  // namespace matchprobe::pairing
