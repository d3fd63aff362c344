// Packing linear programmes, by Clp's dual simplex:
//
//   maximise  profit . y   subject to   A y <= capacity,   0 <= y <= 1,
//
// where no entry of A, profit or capacity is negative. If A has negative entries after all, the
// bound still holds, and the rest of the solution means nothing.
//
// The answer does not rest on the solver's word. Any prices on the rows that are not negative give
// an upper bound, and any y gives a feasible point once it is scaled down where it overloads a row.
// The two meet when the solver has finished, and still hold when it was stopped.
#pragma once

#include <initializer_list>
#include <vector>

#include "absl/status/statusor.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

struct PackingLp {
  struct Entry {
    int row;
    double amount;
  };

  int AddRow(double capacity);
  void AddColumn(double profit, std::initializer_list<Entry> entries);
  // Adds an entry to the last column.
  void Extend(Entry entry);

  std::vector<double> capacities;
  std::vector<double> profits;
  // A by columns: column j has the entries from starts[j] up to starts[j + 1].
  std::vector<int> starts = {0};
  std::vector<int> rows;
  std::vector<double> amounts;
};

// value <= the optimum <= bound.
struct PackingSolution {
  std::vector<double> y;  // Feasible.
  double value = 0;       // profit . y
  double bound = 0;
};

absl::StatusOr<PackingSolution> SolvePackingLp(const PackingLp& lp, const StopToken& stop);

}  // namespace matchprobe::solver
