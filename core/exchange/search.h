// Finds the routes that are worth more than a bar, without listing the rest: the pricing step of
// column generation. It is a depth-first search that prunes by a bound on how a path could be
// completed. The bounds come from dynamic programmes over walks, which may repeat a vertex, and
// are exact for walks when all edges have one probability.
//
// The search from each vertex has a budget of steps, so that no graph can make it hang.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/exchange/terms.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

using Closed = IdVector<VertexId, uint8_t>;  // Whether routes must avoid the vertex.

// The state of the search from one vertex.
struct Hunt {
  static constexpr double kNothing = -std::numeric_limits<double>::infinity();

  // Hears of a route above the bar and of its worth. It may raise the bar and cut the budget.
  std::function<void(Hunt&, const Route&, double)> on_route;
  double bar = 0;
  int64_t steps_left = 0;
  double missed = kNothing;  // No route that was passed over for lack of steps is worth more.

  // Whether to go on along a path whose completions are worth at most `bound`.
  bool Pursues(double bound) {
    if (bound <= bar) return false;
    if (steps_left <= 0) missed = std::max(missed, bound);
    return steps_left > 0;
  }
};

// The least and the greatest probability of an edge.
struct Spread {
  explicit Spread(const Terms& terms);
  double least = 1;
  double most = 0;
};

// For these three, the arguments must outlive the search. A vertex may be closed meanwhile.

class CycleSearch {
 public:
  CycleSearch(const Graph& graph, const Terms& terms, const Closed& closed);
  // The cycles whose first vertex is `start`.
  void From(VertexId start, Hunt& hunt);

 private:
  // The most that walks of some length from a vertex back to the start can offer.
  struct Prospect {
    double chance = 0;
    double tolls = Hunt::kNothing;
    double worth = Hunt::kNothing;  // After the likeliest of beginnings.
  };
  struct Level {
    IdVector<VertexId, Prospect> prospects;
    std::vector<VertexId> reached;
  };
  struct Link {
    VertexId end;  // The other one.
    EdgeId edge;
    Term term;
  };

  void LookBack(int length);
  void Extend(VertexId v, int edges_left, Term path, Hunt& hunt);
  void Close(VertexId v, Term path, Hunt& hunt);

  const Graph& graph_;
  const Closed& closed_;
  const Spread spread_;
  IdVector<VertexId, std::vector<Link>> inbound_;   // By descending end.
  IdVector<VertexId, std::vector<Link>> outbound_;  // By ascending end.
  VertexId start_{};
  IdVector<VertexId, int> closing_;  // Where a vertex's edges begin among those into the start.
  std::vector<Level> levels_;        // By the walks' length.
  Route route_;
  Closed visited_;
};

class ChainSearch {
 public:
  ChainSearch(const Graph& graph, const Terms& terms, const Closed& closed);
  void From(VertexId source, Hunt& hunt) { Extend(source, 1, 0, hunt); }
  // No chain that could start at `v`, were it a source, is worth more.
  double Promise(VertexId v) const { return graph_.caps().chain == 0 ? 0 : Prospect(0, v, 1); }

 private:
  // The most that can be added after `depth` edges to a chain that is at `v` with this chance. That
  // is convex in the chance, so a line between two points of a grid bounds it.
  double Prospect(size_t depth, VertexId v, double chance) const;
  void Extend(VertexId v, double chance, double worth, Hunt& hunt);

  const Graph& graph_;
  const Terms& terms_;
  const Closed& closed_;
  std::vector<std::vector<double>> grids_;      // By depth.
  std::vector<std::vector<double>> prospects_;  // By depth, then by vertex and point.
  Route route_;
  Closed visited_;
};

class Search {
 public:
  Search(const Graph& graph, const Terms& terms, Closed closed, const StopToken& stop);

  struct Harvest {
    std::vector<Route> routes;
    double proof = 0;  // What it means is said at each method.
  };
  using Filter = absl::FunctionRef<bool(const Route&)>;

  // Good routes above the bar that share no vertex, whose vertices it closes. If there are none,
  // `proof` is as below.
  Harvest Disjoint(double bar, Filter is_wanted);
  // The best route above the bar from each vertex. `proof` bounds the sum of what those exceed the
  // bar by, so it is 0 if there is no such route.
  Harvest BestFromEach(double bar, Filter is_wanted);
  // The best `count` routes above the bar. No other is worth more than `proof`.
  Harvest Best(double bar, size_t count);

 private:
  void From(VertexId v, Hunt& hunt);
  Harvest Gather(double bar, Filter is_wanted, bool is_disjoint);

  const Graph& graph_;
  const StopToken& stop_;
  Closed closed_;
  CycleSearch cycles_;
  ChainSearch chains_;
};

}  // namespace matchprobe::exchange
