#include "core/solver/matching.h"

#include <set>

#include "tests/support/pools.h"

namespace matchprobe::solver {
namespace {

using testing::Between;

double BruteForce(const std::vector<WeightedEdge>& edges, size_t next, unsigned taken, int room) {
  if (next == edges.size() || room == 0) return 0;
  const auto [u, v, weight] = edges[next];
  const unsigned ends = (1U << u) | (1U << v);
  const double without = BruteForce(edges, next + 1, taken, room);
  if ((taken & ends) != 0) return without;
  return std::max(without, weight + BruteForce(edges, next + 1, taken | ends, room - 1));
}

TEST(MaxWeightMatching, AgreesWithBruteForceWithAndWithoutACap) {
  Rng rng(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const int n = Between(rng, 2, 11);
    const bool has_ties = rng.Chance(0.5);
    std::vector<WeightedEdge> edges;
    for (int u = 0; u < n; ++u) {
      for (int v = 0; v < u; ++v) {
        if (rng.Chance(0.4))
          edges.push_back({u, v, has_ties ? Between(rng, -1, 3) : rng.Uniform()});
      }
    }
    const std::optional<int> cap =
        rng.Chance(0.7) ? std::optional(Between(rng, 0, 4)) : std::nullopt;

    const std::vector<int> matching = MaxWeightMatching(n, edges, cap);

    std::set<int> ends;
    double weight = 0;
    for (const int i : matching) {
      ends.insert({edges[i].u, edges[i].v});
      weight += edges[i].weight;
      ASSERT_GT(edges[i].weight, 0);
    }
    ASSERT_EQ(ends.size(), 2 * matching.size()) << trial;
    ASSERT_LE(std::ssize(matching), cap.value_or(n)) << trial;
    ASSERT_NEAR(weight, BruteForce(edges, 0, 0, cap.value_or(n)), 1e-12) << trial;
  }
}

TEST(MaxWeightMatching, TakesATinyEdgeBesideAHugeOne) {
  EXPECT_THAT(MaxWeightMatching(4, {{0, 1, 1e12}, {2, 3, 1e-300}}), ::testing::ElementsAre(0, 1));
}

}  // namespace
}  // namespace matchprobe::solver
