// Maximises the levels of a packing programme in zeros and ones in turn, each while those before it
// keep their values. No level is weighed against another. For each level:
//
// 1. Its linear programme gives a bound z, and prices.
// 2. A dive fixes the columns that are used most, and finds a solution of some worth x.
// 3. A better solution has only columns whose surplus at those prices is above x - z. Cbc searches
//    them: if they are many, first with the earlier part of the dive fixed.
// 4. The columns whose surplus is below x - z are of no use to later levels, and are dropped.
//
// Each step has a limit on its work, and if one runs into it, the gap that is left is stated.
#pragma once

#include <functional>
#include <vector>

#include "core/proofs.h"
#include "core/solver/ordered_relaxation.h"

namespace matchprobe::solver {

// Adds to the programme the columns that it lacks and whose surplus is above the bar, or some of
// them if the bar is 0. The prices tell the level; `live` are the columns that are still of use.
// Returns false if it may have missed some for good.
using ColumnSource =
    std::function<bool(const OrderedPrices& prices, double bar, std::span<const int> live)>;

struct OrderedSolution {
  std::vector<int> columns;
  std::vector<Optimality> levels;  // A bound may be infinite.
};

enum class Effort : uint8_t { kSolve, kOnlyBoundTheFirst };

// `source` may be empty.
absl::StatusOr<OrderedSolution> SolveInOrder(const OrderedLp& lp, const ColumnSource& source,
                                             const StopToken& stop, Effort effort = Effort::kSolve);

}  // namespace matchprobe::solver
