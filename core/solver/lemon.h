// The LEMON algorithms that we use, on plain integers. LEMON's headers do not compile as C++20, so
// lemon.cc is C++17 and this header names no LEMON type.
//
// LEMON has no tolerance for doubles and no overflow check, and cannot be interrupted.
#pragma once

#include <cstdint>
#include <vector>

namespace matchprobe::solver {

// The blossom algorithm multiplies weights by 4 and adds a few of them together.
inline constexpr int64_t kMaxIntegerWeight = int64_t{1} << 55;

struct IntegerEdge {
  int u;
  int v;
  int64_t weight;
};

// The positions in `edges` of a maximum-weight matching, ascending. O(n m log n).
std::vector<int> BlossomMatching(int vertex_count, const std::vector<IntegerEdge>& edges);

struct Arc {
  int from;
  int to;
  int64_t capacity;
  int64_t profit;  // For each unit of flow. Profit times node count must stay below 2^60.
};

// The flow on each arc in an integral circulation of maximum profit, by network simplex.
std::vector<int64_t> MaxProfitCirculation(int node_count, const std::vector<Arc>& arcs);

}  // namespace matchprobe::solver
