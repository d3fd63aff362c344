// The linear programme of a graph whose edge e, used at rate y_e, takes p_e y_e of each end's
// supply and y_e of its patience:
//
//   maximise   sum of profit_e y_e
//   such that  sum over e at v of p_e y_e <= supply_v     for every v
//              sum over e at v of y_e     <= patience_v   for every v
//              sum of y_e                 <= total        if there is one
//              0 <= y_e <= 1
//
// It is solved to a proven gap by a first-order method; see edge_lp_steps.h. Prices that are not
// negative bound the optimum, and y is feasible once each edge is scaled down by the overload at
// its ends. Those two are worked out over all edges, in double precision, between stages of steps.
// The steps themselves pass over the edges that are priced far out, which soon is most of them.
#pragma once

#include <optional>
#include <vector>

#include "core/stop_token.h"

namespace matchprobe::solver {

struct EdgeLp {
  struct Vertex {
    double supply = 0;
    double patience = 0;
  };
  struct Edge {
    int u = 0;
    int v = 0;
    double p = 0;       // Above 0.
    double profit = 0;  // Above 0.
  };

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::optional<double> total;
};

struct EdgePrices {
  // What an edge's profit exceeds its cost by.
  double Surplus(const EdgeLp::Edge& edge) const {
    return edge.profit - edge.p * (vertices[edge.u].supply + vertices[edge.v].supply) -
           (vertices[edge.u].patience + vertices[edge.v].patience) - total;
  }

  std::vector<EdgeLp::Vertex> vertices;
  double total = 0;
};

// value <= the optimum <= bound.
struct EdgeLpSolution {
  std::vector<double> y;  // Feasible.
  double value = 0;
  EdgePrices prices;
  double bound = 0;  // By those prices.
};

// Returns once bound <= value (1 + gap), or the token fires, or a fixed amount of work is spent.
// Single precision limits the gap to about 1e-5.
EdgeLpSolution SolveEdgeLp(const EdgeLp& lp, double gap, const StopToken& stop);

}  // namespace matchprobe::solver
