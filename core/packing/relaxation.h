// The LP of a packing, with y_j the chance that column j starts, w_j its expected reward and a_ij
// the chance that it then uses row i:
//
//   maximise   sum of w_j y_j
//   such that  sum of a_ij y_j                  <= supply_i    for every row i
//              sum of y_j over j that touch i   <= R left_i    with R rounds
//              sum of y_j                       <= R C         with R rounds of C probes
//              0 <= y_j <= 1
//
// An item's result is independent of the decision to start it, so every adaptive strategy gives a
// feasible y, and the optimum bounds them all. For groups of two this is LP1 (section 2).
#pragma once

#include "absl/status/statusor.h"
#include "core/packing/problem.h"
#include "core/solver/packing_lp.h"
#include "core/stop_token.h"

namespace matchprobe::packing {

// Its columns, and its first rows, are those of the problem.
solver::PackingLp Relax(const Problem& problem);

// Derived. A row with one unit left is used no more often than one of the T likeliest of its
// columns would use it, where T is the rounds or the patience left. Lowers its supply to that.
Problem Tighten(Problem problem);

// Exact up to some thousands of columns. A larger LP gets a first-order method, which aims to bring
// value and bound within 0.1% of each other.
absl::StatusOr<solver::PackingSolution> Solve(const solver::PackingLp& lp, const StopToken& stop);

}  // namespace matchprobe::packing
