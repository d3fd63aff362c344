#include "core/pairing/relaxation.h"

#include "core/solver/packing_lp.h"
#include "status/macros.h"

namespace matchprobe::pairing {

absl::StatusOr<Relaxation> SolveRelaxation(const Graph& graph, const StopToken& stop) {
  solver::PackingLp lp;
  IdVector<VertexId, int> match_row;
  IdVector<VertexId, int> patience_row;
  for (const Vertex& vertex : graph.vertices()) {
    match_row.Add(lp.AddRow(vertex.availability));
    patience_row.Add(lp.AddRow(vertex.availability * vertex.patience));
  }
  std::optional<int> total_row;
  if (const std::optional<int64_t> total = graph.limits().total_probes();
      total && std::cmp_less(*total, graph.edges().size())) {
    total_row = lp.AddRow(static_cast<double>(*total));
  }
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

}  // namespace matchprobe::pairing
