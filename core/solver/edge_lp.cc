#include "core/solver/edge_lp.h"

#include <algorithm>
#include <limits>

#include "core/parallel.h"
#include "core/solver/edge_lp_steps.h"

namespace matchprobe::solver {
namespace {

// The edges that are in use, or whose cost exceeds their profit by little.
std::vector<int> ActiveEdges(const EdgeLp& lp, const EdgeLpIterate& iterate, double margin) {
  std::vector<int> active(lp.edges.size());
  size_t count = 0;
  for (size_t e = 0; e < lp.edges.size(); ++e) {
    const EdgeLp::Edge& edge = lp.edges[e];
    active[count] = static_cast<int>(e);
    const bool is_near = iterate.prices.Surplus(edge) > -margin * edge.profit;
    count += is_near || iterate.y[e] > 0 ? 1 : 0;
  }
  active.resize(count);
  return active;
}

// Weak duality: pay for every row, then take each edge that is still worth having.
double BoundBy(const EdgeLp& lp, const EdgePrices& prices) {
  double bound = prices.total * lp.total.value_or(0);
  for (size_t v = 0; v < lp.vertices.size(); ++v) {
    bound += prices.vertices[v].supply * lp.vertices[v].supply +
             prices.vertices[v].patience * lp.vertices[v].patience;
  }
  return bound + SumOverBlocks(lp.edges.size(), kLightBlock, [&](size_t first, size_t last) {
           double sum = 0;
           for (size_t e = first; e < last; ++e) sum += std::max(0.0, prices.Surplus(lp.edges[e]));
           return sum;
         });
}

// What is left of each row.
class Room {
 public:
  explicit Room(const EdgeLp& lp)
      : vertices_(lp.vertices), total_(lp.total.value_or(std::numeric_limits<double>::max())) {}

  const EdgeLp::Vertex& at(size_t v) const { return vertices_[v]; }
  double total() const { return total_; }

  double For(const EdgeLp::Edge& edge) const {
    return std::max(0.0, std::min({std::min(at(edge.u).supply, at(edge.v).supply) / edge.p,
                                   at(edge.u).patience, at(edge.v).patience, total_}));
  }
  void Take(const EdgeLp::Edge& edge, double y) {
    for (const int v : {edge.u, edge.v}) {
      vertices_[v].supply -= edge.p * y;
      vertices_[v].patience -= y;
    }
    total_ -= y;
  }

 private:
  std::vector<EdgeLp::Vertex> vertices_;
  double total_;
};

// Scales each edge down by the overload at its ends, and then fills what room that leaves.
std::vector<double> MakeFeasible(const EdgeLp& lp, const std::vector<int>& active,
                                 const std::vector<double>& rough) {
  std::vector<int> used;
  Room room(lp);
  for (const int e : active) {
    if (rough[e] == 0) continue;
    used.push_back(e);
    room.Take(lp.edges[e], rough[e]);
  }
  const auto fit = [](double capacity, double left) {
    return left < 0 ? capacity / (capacity - left) : 1;
  };
  std::vector<double> fits(lp.vertices.size());
  for (size_t v = 0; v < fits.size(); ++v) {
    fits[v] = std::min({fit(lp.vertices[v].supply, room.at(v).supply),
                        fit(lp.vertices[v].patience, room.at(v).patience),
                        fit(lp.total.value_or(0), room.total())});
  }
  std::vector<double> y(rough.size());
  room = Room(lp);
  for (const int e : used) {
    y[e] = rough[e] * std::min(fits[lp.edges[e].u], fits[lp.edges[e].v]);
    room.Take(lp.edges[e], y[e]);
  }
  for (const int e : used) {
    const double more = std::min(1 - y[e], room.For(lp.edges[e]));
    y[e] += more;
    room.Take(lp.edges[e], more);
  }
  return y;
}

}  // namespace

EdgeLpSolution SolveEdgeLp(const EdgeLp& lp, double gap, const StopToken& stop) {
  EdgeLpIterate iterate{std::vector<double>(lp.edges.size()),
                        {std::vector<EdgeLp::Vertex>(lp.vertices.size())}};
  // The more edges share a vertex, the less each gets. The steps' sizes suit this many.
  constexpr double kUsualDegree = 40;
  iterate.balance =
      std::max(1.0, 2.0 * lp.edges.size() / (1.0 + lp.vertices.size()) / kUsualDegree);
  EdgeLpSolution best{
      .y = iterate.y, .prices = iterate.prices, .bound = BoundBy(lp, iterate.prices)};
  // As the prices settle, stages get longer and keep fewer edges in view.
  constexpr int kMostStages = 30;
  constexpr int kMostSteps = 2000;
  constexpr double kLeastMargin = 0.02;
  int steps = 15;
  double margin = 0.3;
  for (int stage = 0; stage < kMostStages && best.bound > best.value * (1 + gap); ++stage) {
    if (stop.Poll()) break;
    const std::vector<int> active = ActiveEdges(lp, iterate, margin);
    TakeSteps(lp, active, steps, iterate, stop);
    steps = std::min(kMostSteps, steps * 7 / 5);
    margin = std::max(kLeastMargin, margin * 0.6);

    if (const double bound = BoundBy(lp, iterate.prices); bound < best.bound) {
      best.bound = bound;
      best.prices = iterate.prices;
    }
    std::vector<double> y = MakeFeasible(lp, active, iterate.y);
    double value = 0;
    for (const int e : active) value += lp.edges[e].profit * y[e];
    if (value > best.value) {
      best.value = value;
      best.y = std::move(y);
    }
  }
  return best;
}

}  // namespace matchprobe::solver
