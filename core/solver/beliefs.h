// Good solutions of a large set packing, by belief propagation.
//
// Give each packing a probability in proportion to exp(beta profit). If the columns overlap like a
// tree, the odds that column j is in the packing are
//
//   exp(beta profit_j) / product over its rows i of (1 + the other columns' messages to i),
//
// and its message to a row is the same with that row left out. A large sparse programme is nearly a
// tree from near by, so the messages are iterated there too, while beta rises. A small or dense one
// is not, and is better left to branch and cut.
#pragma once

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/solver/packing_lp.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

// From time to time, calls `on_order` with the columns that are at all likely, the likeliest first.
// They may overlap, so take those that still fit.
//
// `prices` are the rows' in the linear programme, and the columns are those of best reduced cost.
// Only rows of capacity 1 exclude anything; the others count by their prices alone.
void PropagateBeliefs(const PackingLp& lp, std::span<const double> prices, const StopToken& stop,
                      absl::FunctionRef<void(const std::vector<int>&)> on_order);

}  // namespace matchprobe::solver
