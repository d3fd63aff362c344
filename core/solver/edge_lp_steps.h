// Steps towards the optimum of an EdgeLp, on some of its edges: the primal-dual hybrid gradient
// method with diagonal step sizes (Pock and Chambolle, 2011), reflected and anchored after Halpern
// (Lu and Yang, 2024).
//
// Each edge is kept at both its ends, which compute the very same y. So a step is one pass, in
// which a vertex reads its partners' prices and writes only what is its own, and vertices can be
// shared out among threads. Eight vertices of like degree lie side by side, one to each lane of a
// vector register.
#pragma once

#include <span>
#include <vector>

#include "core/solver/edge_lp.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

// Neither part need be feasible or best, but y is from 0 to 1 and no price is negative.
struct EdgeLpIterate {
  std::vector<double> y;
  EdgePrices prices;
  // The prices' steps are longer by this factor, and those of y shorter. It is moved towards where
  // both have as far to go, as in PDLP (Applegate et al., 2021). Where many edges are alike, y has
  // hardly any way to go, and would otherwise swing to and fro.
  double balance = 1;
};

// Takes `steps` steps, or fewer if the token fires. Edges that are not `active` must have y = 0.
void TakeSteps(const EdgeLp& lp, std::span<const int> active, int steps, EdgeLpIterate& iterate,
               const StopToken& stop);

}  // namespace matchprobe::solver
