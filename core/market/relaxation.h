// LP3 of section 3. The e_b copies of type b are alike, so they share one y, and item a has s_a
// units in place of one:
//
//   maximise    sum e_b w_ab p_ab y_ab
//   subject to  sum_b e_b p_ab y_ab <= s_a,   sum_a p_ab y_ab <= 1,   sum_a y_ab <= t_b,
//               0 <= y <= 1.
//
// Clp starts from the columns that a solution of the star LP uses, and gains those that its prices
// call for. The bound is from prices too, so it holds for all columns and at every step.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "core/market/outlook.h"
#include "core/market/star_lp.h"
#include "core/stop_token.h"

namespace matchprobe::market {

// value <= the optimum <= bound. They meet unless the token fired, or the programme is so large
// that the solver settled for a gap: 1%, or what was left after a fixed amount of work.
struct Relaxation {
  std::vector<std::vector<OfferRate>> rates;  // For each cohort, by ascending item. Feasible.
  double value = 0;
  double bound = 0;
};

absl::StatusOr<Relaxation> SolveRelaxation(const Outlook& outlook, const StarSolution& guess,
                                           const StopToken& stop);

}  // namespace matchprobe::market
