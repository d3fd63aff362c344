// One participant's problem: which of their edges to probe, and in what order, until one succeeds
// or their patience runs out. With reward r_i for edge i, sort by descending r, and then
//
//   f(i, t) = max(f(i + 1, t), p_i r_i + (1 - p_i) f(i + 1, t - 1)),      V(t) = f(0, t).
//
// That is exact, at a cost of O(edges times patience), and is what the bounds use. For planning
// there are two departures: the max can be smoothed, and an edge can be there only with some
// chance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/pairing/graph.h"
#include "core/parallel.h"

namespace matchprobe::pairing {

// Edge e's end at u is 2e, and its end at v is 2e + 1.
enum class EndId : int32_t {};
inline EdgeId EdgeOf(EndId end) { return static_cast<EdgeId>(Index(end) / 2); }
inline EndId EndAt(const Graph& graph, EdgeId e, VertexId v) {
  return static_cast<EndId>(2 * Index(e) + (graph[e].u == v ? 0 : 1));
}

struct Ray {
  EndId end{};
  double p = 0;
  double reward = 0;
  double ramp = 0;      // The max is smoothed over this much either way.
  double presence = 1;  // The chance that the edge is there at all.
  double weight = 0;    // The edge's, kept near for whoever sets the reward.
};

// What a ray does in the best play, given that it is there.
struct RayUse {
  double rate = 0;     // The chance that it is probed.
  double surplus = 0;  // What it adds to the star's value.
};

// A place in a star's list of rays.
struct Opening {
  double reach = 0;                // The chance of getting there.
  double value = 0;                // Of the list from there on.
  double value_after_failure = 0;  // The same, with one patience less.
};

// Both solvers keep their memory from one star to the next. They sort the rays, which must outlive
// the other calls.

// Takes no notice of ramps and presences.
class ExactStar {
 public:
  // Returns the star's value. No patience means no limit.
  double Solve(std::span<Ray> rays, std::optional<int> patience);

  // Visits each ray of the best list, with the place before it. With patience left, the place after
  // the last follows, with no ray.
  void Walk(const auto& visit) const {
    size_t t = width_ - 1;
    double reach = 1;
    for (size_t i = 0; i <= rays_.size() && t > 0; ++i) {
      const double* const row = &values_[i * width_];
      if (i < rays_.size() && row[t] == row[t + width_]) continue;
      visit(i < rays_.size() ? &rays_[i] : nullptr, Opening{reach, row[t], row[t - cost_]});
      if (i < rays_.size()) reach *= 1 - rays_[i].p;
      t -= cost_;
    }
  }

 private:
  std::span<const Ray> rays_;
  size_t cost_ = 1;  // Of a failure, in patience; 0 with no limit.
  size_t width_ = 0;
  std::vector<double> values_;  // f(i, t), by rows.
};

class SmoothStar {
 public:
  void Solve(std::span<Ray> rays, int patience);

  // V(t), for t up to the patience.
  double Value(int t) const { return RowOf(0)[t].value; }
  // V(t) if the ray at this position were gone. O(position times patience).
  double ValueWithout(size_t position, int t);
  // Sets `uses` for a star that starts with patience t - 1 by chance `spent`, and otherwise with t.
  void Trace(int t, double spent, IdVector<EndId, RayUse>& uses);

 private:
  struct Cell {
    double value = 0;   // f(i, t).
    double choice = 0;  // The chance that ray i is probed if it is reached with patience t.
    double gain = 0;    // What ray i then adds.
  };

  std::span<const Cell> RowOf(size_t i) const {
    return std::span(table_).subspan(i * width_, width_);
  }
  static void Recur(const Ray& ray, std::span<const Cell> next, std::span<Cell> row);

  std::span<const Ray> rays_;
  size_t width_ = 0;
  std::vector<Cell> table_;
  std::vector<Cell> row_;
  std::vector<Cell> next_row_;
  std::vector<double> reach_;
};

inline constexpr size_t kStarsAtOnce = 512;

// Adds up `visit(v, solver)` over the vertices, on all cores.
template <typename Solver>
double SumOverStars(const Graph& graph, const auto& visit) {
  return SumOverBlocks(graph.vertices().size(), kStarsAtOnce, [&](size_t first, size_t last) {
    Solver solver;
    double sum = 0;
    for (const VertexId v : IdRange<VertexId>(first, last)) sum += visit(v, solver);
    return sum;
  });
}

template <typename Solver>
void ForEachStar(const Graph& graph, const auto& visit) {
  SumOverStars<Solver>(graph, [&](VertexId v, Solver& solver) {
    visit(v, solver);
    return 0;
  });
}

}  // namespace matchprobe::pairing
