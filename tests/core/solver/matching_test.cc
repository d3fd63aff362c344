#include "core/solver/matching.h"

#include <set>

#include "core/solver/lemon.h"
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

TEST(MaxWeightMatching, LosesNothingBySiftingAndIsGreedyWhenStopped) {
  constexpr int kVertices = 3001;
  Rng rng(8);
  for (const uint64_t weights : {3, 1'000'000}) {
    std::vector<IntegerEdge> whole;
    std::vector<WeightedEdge> edges;
    while (edges.size() < 150'000) {
      const auto [u, v] = std::pair(Between(rng, 0, kVertices - 1), Between(rng, 0, kVertices - 1));
      if (u == v) continue;
      whole.push_back({u, v, static_cast<int64_t>((1 + rng.Below(weights)) * (1 + u % 7 + v % 7))});
      edges.push_back({u, v, static_cast<double>(whole.back().weight)});
    }
    const auto weigh = [&](const std::vector<int>& matching) {
      std::vector<int> uses(kVertices);
      int64_t sum = 0;
      for (const int i : matching) {
        EXPECT_EQ(uses[whole[i].u]++ + uses[whole[i].v]++, 0);
        sum += whole[i].weight;
      }
      return sum;
    };
    const int64_t best = weigh(BlossomMatching(kVertices, whole, [] { return false; })->edges);
    EXPECT_EQ(weigh(MaxWeightMatching(kVertices, edges)), best);
    const StopToken at_once([] { return true; });
    const int64_t hurried = weigh(MaxWeightMatching(kVertices, edges, std::nullopt, at_once));
    EXPECT_TRUE(hurried >= best / 2 && hurried < best);
  }
}

TEST(MaxWeightMatching, TakesATinyEdgeBesideAHugeOne) {
  EXPECT_THAT(MaxWeightMatching(4, {{0, 1, 1e12}, {2, 3, 1e-300}}), ::testing::ElementsAre(0, 1));
}

}  // namespace
}  // namespace matchprobe::solver
