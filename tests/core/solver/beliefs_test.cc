#include "core/solver/beliefs.h"

#include <gmock/gmock.h>

#include <numeric>

#include "core/solver/growing_lp.h"
#include "tests/support/pools.h"

namespace matchprobe::solver {
namespace {

// The profit of the columns that fit, in this order.
double PackInOrder(const PackingLp& lp, const std::vector<int>& order) {
  std::vector<bool> is_taken(lp.capacities.size());
  double profit = 0;
  for (const int j : order) {
    const auto rows = std::span(lp.rows).subspan(lp.starts[j], lp.starts[j + 1] - lp.starts[j]);
    if (std::ranges::any_of(rows, [&](int row) { return is_taken[row]; })) continue;
    for (const int row : rows) is_taken[row] = true;
    profit += lp.profits[j];
  }
  return profit;
}

TEST(BeliefsTest, PackRandomTriplesNearTheLpAndBetterThanRoundingIt) {
  constexpr int kSide = 60;
  Rng rng(1);
  const StopToken never;
  GrowingLp lp(/*unit=*/1, never);
  for (int row = 0; row < 3 * kSide; ++row) lp.AddRow(1);
  for (int j = 0; j < 10 * kSide; ++j) {
    const auto on_side = [&](int side) {
      return PackingLp::Entry{side * kSide + testing::Between(rng, 0, kSide - 1), 1};
    };
    lp.AddColumn(rng.Uniform(), std::array{on_side(0), on_side(1), on_side(2)});
  }
  ASSERT_TRUE(lp.Solve().ok());
  // As a caller does, keep the columns of best reduced cost.
  const PackingLp& all = lp.data();
  PackingLp near{.capacities = all.capacities};
  for (size_t j = 0; j < all.profits.size(); ++j) {
    const int* const rows = &all.rows[all.starts[j]];
    if (all.profits[j] + 0.3 > lp.prices()[rows[0]] + lp.prices()[rows[1]] + lp.prices()[rows[2]])
      near.AddColumn(all.profits[j], {{rows[0], 1}, {rows[1], 1}, {rows[2], 1}});
  }
  double best = 0;
  PropagateBeliefs(near, lp.prices(), never, [&](const std::vector<int>& order) {
    best = std::max(best, PackInOrder(near, order));
  });

  std::vector<int> by_amount(all.profits.size());
  std::iota(by_amount.begin(), by_amount.end(), 0);
  std::ranges::stable_sort(by_amount, std::greater(), [&](int j) { return lp.amounts()[j]; });
  EXPECT_GT(best, PackInOrder(all, by_amount));
  EXPECT_GT(best, 0.95 * lp.value());
  EXPECT_LE(best, lp.value());
}

}  // namespace
}  // namespace matchprobe::solver
