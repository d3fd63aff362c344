#include "core/solver/matching.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "absl/numeric/int128.h"
#include "core/solver/sifted_matching.h"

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

std::optional<PricedMatching> MatchAtPrice(int vertex_count, const std::vector<IntegerEdge>& edges,
                                           int64_t price, const StopToken& stop) {
  std::vector<IntegerEdge> worthwhile;
  std::vector<int> positions;
  for (int i = 0; i < std::ssize(edges); ++i) {
    if (edges[i].weight <= price) continue;
    worthwhile.push_back({edges[i].u, edges[i].v, edges[i].weight - price});
    positions.push_back(i);
  }
  const std::optional<std::vector<int>> best = SiftedMatching(vertex_count, worthwhile, stop);
  if (!best) return std::nullopt;
  PricedMatching matching{.price = price};
  for (const int i : *best) {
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

// Up to `size` edges of the greedy matching, from the heaviest down.
std::vector<int> Greedy(int vertex_count, const std::vector<IntegerEdge>& edges, int64_t size) {
  std::vector<std::pair<int64_t, int>> order;
  for (int i = 0; i < std::ssize(edges); ++i) {
    if (edges[i].weight > 0) order.emplace_back(-edges[i].weight, i);
  }
  std::sort(order.begin(), order.end());
  std::vector<bool> taken(vertex_count);
  std::vector<int> matching;
  for (const auto& [cost, i] : order) {
    if (std::ssize(matching) == size) break;
    if (taken[edges[i].u] || taken[edges[i].v]) continue;
    taken[edges[i].u] = taken[edges[i].v] = true;
    matching.push_back(i);
  }
  return matching;
}

// A price at which the best matching has at least `size` edges, if any price has that effect.
// Below the weight of 2 * size disjoint edges, a smaller matching would leave one of them free.
int64_t LowestUsefulPrice(int vertex_count, const std::vector<IntegerEdge>& edges, int size) {
  if (size >= vertex_count / 2) return 0;
  const std::vector<int> greedy = Greedy(vertex_count, edges, int64_t{2} * size);
  return std::ssize(greedy) == int64_t{2} * size ? edges[greedy.back()].weight - 1 : 0;
}

// None if the token stopped it.
std::optional<std::vector<int>> BestMatching(int vertex_count,
                                             const std::vector<IntegerEdge>& edges, int size,
                                             const StopToken& stop) {
  std::optional<PricedMatching> first =
      MatchAtPrice(vertex_count, edges, LowestUsefulPrice(vertex_count, edges, size), stop);
  if (!first) return std::nullopt;
  PricedMatching large = *std::move(first);
  PricedMatching small{.price = kMaxIntegerWeight};
  while (std::ssize(large.edges) > size) {
    if (small.price - large.price <= 1) {
      return Interpolate(vertex_count, edges, small.edges, large.edges, size);
    }
    const auto slope = static_cast<int64_t>((large.weight - small.weight) /
                                            (std::ssize(large.edges) - std::ssize(small.edges)));
    std::optional<PricedMatching> next = MatchAtPrice(
        vertex_count, edges, std::clamp(slope, large.price + 1, small.price - 1), stop);
    if (!next) return std::nullopt;
    PricedMatching& side = std::ssize(next->edges) < size ? small : large;
    side = *std::move(next);
  }
  return large.edges;
}

}  // namespace

std::vector<int> MaxWeightMatching(int vertex_count, const std::vector<WeightedEdge>& edges,
                                   std::optional<int> max_size, const StopToken& stop) {
  const int size = max_size.value_or(vertex_count);
  if (size == 0) return {};
  const std::vector<IntegerEdge> scaled = ScaleToIntegers(edges);
  if (auto best = BestMatching(vertex_count, scaled, size, stop)) return *std::move(best);
  std::vector<int> greedy = Greedy(vertex_count, scaled, size);
  std::ranges::sort(greedy);
  return greedy;
}

}  // namespace matchprobe::solver
