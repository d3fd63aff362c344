// The LEMON algorithms that we use, on plain integers. LEMON's headers do not compile as C++20, so
// lemon.cc is C++17 and this header names no LEMON type.
//
// LEMON has no tolerance for doubles and no overflow check.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace matchprobe::solver {

// The blossom algorithm multiplies weights by 4 and adds a few of them together.
inline constexpr int64_t kMaxIntegerWeight = int64_t{1} << 55;

struct IntegerEdge {
  int u;
  int v;
  int64_t weight;
};

struct Matching {
  std::vector<int> edges;  // Their positions, ascending.
  // Four times each vertex's dual. An edge that weighs no more than those of its ends could be
  // added to the graph, and the matching would still be the best.
  std::vector<int64_t> duals;
};

// A maximum-weight matching, in O(n m log n). None if `should_stop`, which is asked every few
// milliseconds, says so.
std::optional<Matching> BlossomMatching(int vertex_count, const std::vector<IntegerEdge>& edges,
                                        const std::function<bool()>& should_stop);

struct Arc {
  int from;
  int to;
  int64_t capacity;
  int64_t profit;  // For each unit of flow. Profit times node count must stay below 2^60.
};

// The flow on each arc in an integral circulation of maximum profit, by network simplex. It cannot
// be interrupted.
std::vector<int64_t> MaxProfitCirculation(int node_count, const std::vector<Arc>& arcs);

}  // namespace matchprobe::solver
