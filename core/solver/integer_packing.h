// Packing programmes in zeros and ones, by Cbc's branch and cut.
//
// Cbc keeps global state, overruns its time limits and aborts on a failed assertion, so it runs in
// a child process: this very program, started afresh. The child reports each better solution as it
// finds it, so killing it loses nothing, and its crash is an error of one call.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "core/solver/packing_lp.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

struct IntegerSearch {
  double unit = 1;    // A typical profit.
  double cutoff = 0;  // Only solutions worth at least this much are of interest.
  double step = 0;    // So are only those that beat the best so far by this much.
  int max_nodes = 0;
};

struct IntegerSolution {
  std::optional<std::vector<int>> columns;  // Of the best solution of interest that was found.
  bool is_complete = false;                 // Whether no other is of interest.
  std::optional<double> bound;              // If not, none is above this.
};

absl::StatusOr<IntegerSolution> SolveInIntegers(const PackingLp& lp, const IntegerSearch& search,
                                                const StopToken& stop);

// Every program that may solve calls this first in main(), and if it gives an exit status, ends.
std::optional<int> ServeIfSolverProcess(int argc, const char* const* argv);

}  // namespace matchprobe::solver
