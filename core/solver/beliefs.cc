#include "core/solver/beliefs.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace matchprobe::solver {
namespace {

// Everything is divided by exp(beta price) for each row. That changes no odds, and keeps the
// numbers near 1.
class Beliefs {
 public:
  Beliefs(const PackingLp& lp, std::span<const double> prices) : prices_(prices) {
    for (size_t j = 0; j < lp.profits.size(); ++j) {
      Column column{.first = links_.size(), .reduced_cost = lp.profits[j]};
      for (int k = lp.starts[j]; k < lp.starts[j + 1]; ++k) {
        column.reduced_cost -= lp.amounts[k] * prices[lp.rows[k]];
        if (lp.capacities[lp.rows[k]] == 1) links_.push_back({.row = lp.rows[k]});
      }
      column.size = links_.size() - column.first;
      columns_.push_back(column);
    }
  }

  // The most that taking one column gives up.
  double LargestLoss() const {
    return -std::ranges::min(columns_, {}, &Column::reduced_cost).reduced_cost;
  }

  void SetBeta(double beta) {
    // Leaning a little towards what is believed already makes the messages settle.
    constexpr double kReinforcement = 0.03;
    constexpr double kLeastWeight = 1e-20;
    for (Column& column : columns_)
      column.weight =
          std::exp(beta * column.reduced_cost) * std::pow(1 + column.odds, kReinforcement);
    rows_.clear();
    for (const double price : prices_) {
      const double if_empty = std::max(kLeastWeight, std::exp(-beta * price));
      rows_.push_back({if_empty, if_empty});
    }
    for (const Link& link : links_) rows_[link.row].total += link.message;
  }

  void Sweep() {
    constexpr double kCertain = 1e12;
    for (Column& column : columns_) {
      const std::span links = std::span(links_).subspan(column.first, column.size);
      double odds = column.weight;
      for (Link& link : links) {
        const Row& row = rows_[link.row];
        link.others = std::max({row.total - link.message, row.if_empty, row.total / kCertain});
        odds /= link.others;
      }
      for (Link& link : links) {
        const double step = (std::min(odds * link.others, kCertain) - link.message) / 2;
        link.message += step;
        rows_[link.row].total += step;
      }
      column.odds = std::min(odds, kCertain);
    }
  }

  std::vector<int> Order() const {
    constexpr double kLeastOdds = 1e-4;
    std::vector<int> order;
    for (int j = 0; j < std::ssize(columns_); ++j) {
      if (columns_[j].odds > kLeastOdds) order.push_back(j);
    }
    std::ranges::stable_sort(order, std::greater(), [&](int j) { return columns_[j].odds; });
    return order;
  }

 private:
  struct Column {
    size_t first = 0;  // Of its links.
    size_t size = 0;
    double reduced_cost = 0;
    double weight = 0;
    double odds = 0;
  };
  struct Link {
    int row = 0;
    double message = 0.1;
    double others = 0;  // The row's total without this message.
  };
  struct Row {
    double if_empty;
    double total;  // That, and all messages.
  };

  std::span<const double> prices_;
  std::vector<Column> columns_;
  std::vector<Link> links_;
  std::vector<Row> rows_;
};

}  // namespace

void PropagateBeliefs(const PackingLp& lp, std::span<const double> prices, const StopToken& stop,
                      absl::FunctionRef<void(const std::vector<int>&)> on_order) {
  // Beta times the largest loss. At the first everything is likely, and at the last nothing moves.
  constexpr double kFirstBeta = 2.5;
  constexpr double kLastBeta = 10;
  constexpr int kStages = 300;
  constexpr int kSweeps = 10;
  if (lp.profits.empty()) return;
  Beliefs beliefs(lp, prices);
  // Where the columns are all about as good, the prices set the scale.
  constexpr double kLeastShareOfPrice = 0.05;
  const double scale =
      std::max(beliefs.LargestLoss(), kLeastShareOfPrice * std::ranges::max(prices));
  for (int stage = 0; stage < kStages && scale > 0 && !stop.Poll(); ++stage) {
    beliefs.SetBeta(kFirstBeta * std::pow(kLastBeta / kFirstBeta, 1.0 * stage / kStages) / scale);
    for (int sweep = 0; sweep < kSweeps; ++sweep) beliefs.Sweep();
    on_order(beliefs.Order());
  }
}

}  // namespace matchprobe::solver
