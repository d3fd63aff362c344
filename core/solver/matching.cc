#include "core/solver/matching.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "absl/numeric/int128.h"
#include "core/solver/lemon.h"

namespace matchprobe::solver {
namespace {

constexpr int kNone = -1;

// A matching that is best when every edge costs `price`.
struct PricedMatching {
  int64_t price = 0;
  std::vector<int> edges;
  absl::int128 weight = 0;  // Before the price.
};

std::vector<IntegerEdge> ScaleToIntegers(const std::vector<WeightedEdge>& edges) {
  double largest = 0;
  for (const WeightedEdge& edge : edges) largest = std::max(largest, edge.weight);
  std::vector<IntegerEdge> scaled;
  scaled.reserve(edges.size());
  for (const auto& [u, v, weight] : edges) {
    const double units =
        weight > 0 ? std::max(1.0, std::ceil(weight / largest * kMaxIntegerWeight)) : 0;
    scaled.push_back({u, v, static_cast<int64_t>(units)});
  }
  return scaled;
}

PricedMatching MatchAtPrice(int vertex_count, const std::vector<IntegerEdge>& edges,
                            int64_t price) {
  std::vector<IntegerEdge> worthwhile;
  std::vector<int> positions;
  for (int i = 0; i < std::ssize(edges); ++i) {
    if (edges[i].weight <= price) continue;
    worthwhile.push_back({edges[i].u, edges[i].v, edges[i].weight - price});
    positions.push_back(i);
  }
  PricedMatching matching{.price = price};
  for (const int i : BlossomMatching(vertex_count, worthwhile)) {
    matching.edges.push_back(positions[i]);
    matching.weight += edges[positions[i]].weight;
  }
  return matching;
}

// Grows `small` to `size` edges along the best augmenting paths that lead towards `large`.
std::vector<int> Interpolate(int vertex_count, const std::vector<IntegerEdge>& edges,
                             const std::vector<int>& small, const std::vector<int>& large,
                             int size) {
  // at[0][v] is v's edge in `large`, and at[1][v] its edge in `small`.
  std::array<std::vector<int>, 2> at;
  at.fill(std::vector<int>(vertex_count, kNone));
  for (const int i : large) at[0][edges[i].u] = at[0][edges[i].v] = i;
  for (const int i : small) at[1][edges[i].u] = at[1][edges[i].v] = i;

  struct Path {
    absl::int128 gain = 0;
    std::vector<int> edges;
  };
  std::vector<Path> paths;
  for (int start = 0; start < vertex_count; ++start) {
    if (at[1][start] != kNone) continue;
    Path path;
    int end = start;
    for (int side = 0; at[side][end] != kNone; side = 1 - side) {
      const IntegerEdge& edge = edges[path.edges.emplace_back(at[side][end])];
      path.gain += side == 0 ? edge.weight : -edge.weight;
      end = edge.u == end ? edge.v : edge.u;
    }
    if (path.edges.size() % 2 == 1 && start < end) paths.push_back(std::move(path));
  }
  std::stable_sort(paths.begin(), paths.end(),
                   [](const Path& a, const Path& b) { return a.gain > b.gain; });
  paths.resize(size - small.size());

  std::vector<int> flipped;
  for (const Path& path : paths)
    flipped.insert(flipped.end(), path.edges.begin(), path.edges.end());
  std::sort(flipped.begin(), flipped.end());
  std::vector<int> matching;
  std::set_symmetric_difference(small.begin(), small.end(), flipped.begin(), flipped.end(),
                                std::back_inserter(matching));
  return matching;
}

// The weight that the greedy matching's `size`-th edge has, or 0 if it has fewer edges.
int64_t GreedyThreshold(int vertex_count, std::vector<IntegerEdge> edges, int64_t size) {
  std::stable_sort(edges.begin(), edges.end(),
                   [](const IntegerEdge& a, const IntegerEdge& b) { return a.weight > b.weight; });
  std::vector<bool> taken(vertex_count);
  for (const auto& [u, v, weight] : edges) {
    if (taken[u] || taken[v]) continue;
    taken[u] = taken[v] = true;
    if (--size == 0) return weight;
  }
  return 0;
}

// A price at which the best matching has at least `size` edges, if any price has that effect.
// Below the weight of 2 * size disjoint edges, a smaller matching would leave one of them free.
int64_t LowestUsefulPrice(int vertex_count, const std::vector<IntegerEdge>& edges, int size) {
  return std::max<int64_t>(0, GreedyThreshold(vertex_count, edges, int64_t{2} * size) - 1);
}

}  // namespace

std::vector<int> MaxWeightMatching(int vertex_count, const std::vector<WeightedEdge>& edges,
                                   std::optional<int> max_size) {
  const std::vector<IntegerEdge> scaled = ScaleToIntegers(edges);
  if (!max_size || *max_size >= vertex_count / 2)
    return MatchAtPrice(vertex_count, scaled, 0).edges;
  if (*max_size == 0) return {};

  PricedMatching large =
      MatchAtPrice(vertex_count, scaled, LowestUsefulPrice(vertex_count, scaled, *max_size));
  PricedMatching small{.price = kMaxIntegerWeight};
  while (std::ssize(large.edges) > *max_size) {
    if (small.price - large.price <= 1) {
      return Interpolate(vertex_count, scaled, small.edges, large.edges, *max_size);
    }
    const auto slope = static_cast<int64_t>((large.weight - small.weight) /
                                            (std::ssize(large.edges) - std::ssize(small.edges)));
    PricedMatching next =
        MatchAtPrice(vertex_count, scaled, std::clamp(slope, large.price + 1, small.price - 1));
    (std::ssize(next.edges) < *max_size ? small : large) = std::move(next);
  }
  return large.edges;
}

}  // namespace matchprobe::solver
