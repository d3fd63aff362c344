// The star relaxation, which gives both `lookahead` its values and `upper_bound` its proof.
//
// Seen from one participant u, any strategy is a strategy for u's star alone: the edges at u. With
// reward r_i for edge i, that is solved exactly. Sort by descending r, and then
//
//   f(i, t) = max(f(i + 1, t), p_i r_i + (1 - p_i) f(i + 1, t - 1)),      V_u(t) = f(0, t).
//
// Split each edge's weight into a reward for either end, of any sign. For any split, the sum of
// V_u(t_u) bounds every adaptive strategy. With k rounds of C probes, each probe may also be
// charged a price m >= 0, if m k C is added to the bound.
//
// The best split makes both ends of each edge probe it equally often, and subgradient steps lead
// there. A step costs O(sum of degree times patience).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/pairing/graph.h"

namespace matchprobe::pairing {

// Edge e's end at u is 2e, and its end at v is 2e + 1.
enum class EndId : int32_t {};
inline EdgeId EdgeOf(EndId end) { return static_cast<EdgeId>(Index(end) / 2); }
inline EndId EndAt(const Graph& graph, EdgeId e, VertexId v) {
  return static_cast<EndId>(2 * Index(e) + (graph[e].u == v ? 0 : 1));
}

struct Split {
  IdVector<EdgeId, double> tilts;  // What the end at u gets beyond half, and that at v short of it.
  double price = 0;                // m.
};

// Moves a price towards where `demand` meets `supply`. By a factor, so any size of weight will do.
double AdjustPrice(double price, double demand, double supply, double step_size);

class Stars {
 public:
  // Starts from halves, with no patience above `horizon`. The graph must outlive the stars.
  Stars(const Graph& graph, int horizon);

  // Solves every star and returns the bound, which is proven only if `softness` is 0. Otherwise the
  // max is smoothed over `softness` p w either way, so that near ties count for something: in real
  // play the best partner may be gone, and a second choice has value.
  double Solve(double softness);
  // Moves the split against the disagreements of the last Solve, by `size` of each edge's weight.
  void Step(double size, double momentum);

  // What each participant's star is worth in the rounds after this one, under the last Solve.
  struct Outlook {
    IdVector<VertexId, double> after_waiting;
    IdVector<EndId, double> after_failure;  // Of this end's edge.
  };
  Outlook LookAhead();

  const Split& split() const { return split_; }
  // The cells that one Solve fills.
  size_t work() const { return work_; }

 private:
  struct Ray {
    EndId end;
    double p;
    double w;
    double reward = 0;
  };
  // f(i, t), and the chance that ray i is probed when it is reached with patience t.
  struct Cell {
    double value = 0;
    double choice = 0;
  };
  using Row = std::span<Cell>;

  std::span<Ray> RaysOf(VertexId v);
  int PatienceOf(VertexId v) const;
  // Whether patience can run out before the edges do.
  bool IsLimited(VertexId v) const;
  void Sort(std::span<Ray> rays) const;
  // The recurrence for one ray. A failure costs `cost` patience, which is 0 where there is no
  // limit.
  void Recur(const Ray& ray, int cost, Row next, Row row) const;
  // Fills the table for a star, and returns V(patience).
  double Tabulate(std::span<const Ray> rays, int patience, int cost);
  // Follows the table from `patience`, and sets how often each ray is probed.
  void Trace(std::span<const Ray> rays, int patience, int cost, double availability);
  Row RowOf(size_t i) { return std::span(table_).subspan(i * width_, width_); }

  const Graph& graph_;
  int horizon_;
  double softness_ = 0;
  size_t work_ = 0;
  Split split_;
  IdVector<EdgeId, double> velocities_;
  IdVector<EndId, double> rates_;
  std::vector<Ray> rays_;
  IdVector<VertexId, size_t> first_rays_;

  // For the star at hand.
  std::vector<Cell> table_;
  size_t width_ = 0;
  std::vector<double> reach_;
};

}  // namespace matchprobe::pairing
