// LP1 (section 2 of the paper), with y_e the chance that e is probed and x_e = p_e y_e put in:
//
//   maximise   sum of w_e p_e y_e
//   such that  sum over e at v of p_e y_e <= 1     for every v
//              sum over e at v of y_e     <= t_v   for every v
//              sum of y_e                 <= k C   with k rounds of C probes
//              0 <= y_e <= 1
//
// Every adaptive strategy gives a feasible y, so the optimum bounds them all. Both rows of a busy
// vertex are scaled by the chance that it comes free.
#pragma once

#include "absl/status/statusor.h"
#include "core/pairing/graph.h"
#include "core/solver/edge_lp.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

// value <= the optimum <= bound.
struct Relaxation {
  IdVector<EdgeId, double> probe_rates;  // y, feasible.
  double value = 0;
  double bound = 0;
  solver::EdgePrices prices;  // Only the first-order method gives these.
};

inline constexpr double kDefaultLpGap = 1e-3;

inline solver::EdgeLp::Edge AsLpEdge(const Edge& e) {
  return {static_cast<int>(e.u), static_cast<int>(e.v), e.p, e.expected_weight()};
}

// By Clp. Value and bound meet unless it was stopped.
absl::StatusOr<Relaxation> SolveRelaxation(const Graph& graph, const StopToken& stop);
// By the first-order method, until bound <= value (1 + gap).
Relaxation ApproachRelaxation(const Graph& graph, double gap, const StopToken& stop);

}  // namespace matchprobe::pairing
