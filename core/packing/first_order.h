// Approaches the optimum of a packing LP by the primal-dual hybrid gradient method, with diagonal
// step sizes (Pock and Chambolle, 2011). A step costs two passes over the matrix, and some
// hundreds of steps give y and prices that are good enough to plan by.
#pragma once

#include <vector>

#include "core/solver/packing_lp.h"
#include "core/stop_token.h"

namespace matchprobe::packing {

class FirstOrder {
 public:
  // The LP must outlive this.
  explicit FirstOrder(const solver::PackingLp& lp);

  void Run(int steps, const StopToken& stop);

  const std::vector<double>& y() const { return y_; }  // May overload a row a little.
  const std::vector<double>& prices() const { return prices_; }
  // A feasible point and a bound, which hold after any number of steps.
  solver::PackingSolution Certify() const;

 private:
  // Column j's profit, less what it uses at the present prices.
  double Surplus(size_t j) const;
  void AddLoad(size_t j, double amount, std::vector<double>& loads) const;

  const solver::PackingLp& lp_;
  std::vector<double> y_;
  std::vector<double> prices_;
  std::vector<double> column_steps_;
  std::vector<double> row_steps_;
};

}  // namespace matchprobe::packing
