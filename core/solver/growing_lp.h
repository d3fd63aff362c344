// A linear programme that gains rows and columns between solves, each of which starts from the last
// basis. It is the master problem of column generation:
//
//   maximise  profit . x   subject to   A x <= capacity,   lower <= x <= upper.
//
// Its user sees to it that it is feasible.
#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "core/solver/packing_lp.h"
#include "core/stop_token.h"

class ClpSimplex;

namespace matchprobe::solver {

class GrowingLp {
 public:
  using Entry = PackingLp::Entry;
  static constexpr double kUnbounded = std::numeric_limits<double>::max();

  // `unit` is a typical profit, and none is above 1e15 times that. The token must outlive the LP.
  GrowingLp(double unit, const StopToken& stop);
  GrowingLp(const GrowingLp&) = delete;
  GrowingLp& operator=(const GrowingLp&) = delete;
  ~GrowingLp();

  // A new row has no entry in the columns so far. Both return the new one's number.
  int AddRow(double capacity);
  int AddColumn(double profit, std::span<const Entry> entries, double upper = kUnbounded);
  // For a column that was there at the last solve. The programme must stay feasible.
  void SetBounds(int column, double lower, double upper);

  // If the token fires, the amounts need not be feasible.
  absl::Status Solve();

  // All that has been added, without the bounds.
  const PackingLp& data() const { return data_; }
  // These are of the last solve, and 0 for what has been added since.
  const std::vector<double>& amounts() const { return amounts_; }
  const std::vector<double>& prices() const { return prices_; }  // Of the rows; none is negative.
  double value() const;
  // The capacities at their prices.
  double rent() const;

 private:
  void Flush();

  const double unit_;
  const StopToken& stop_;
  const std::unique_ptr<ClpSimplex> model_;
  PackingLp data_;
  std::vector<double> uppers_;
  std::vector<double> amounts_;
  std::vector<double> prices_;
  bool has_new_bounds_ = false;
};

}  // namespace matchprobe::solver
