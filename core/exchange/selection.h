// A round in the making: routes that share no vertex and keep within the quotas.
#pragma once

#include <vector>

#include "core/exchange/search.h"

namespace matchprobe::exchange {

class Selection {
 public:
  // The graph must outlive the selection.
  Selection(const Graph& graph, Quotas quotas)
      : graph_(&graph), left_(quotas), taken_(graph.vertices().size()) {}

  const std::vector<Route>& routes() const { return routes_; }
  const Closed& taken() const { return taken_; }

  bool Overlaps(const Route& route) const;
  bool Fits(const Route& route) const;
  // Adds the route if it fits, and says whether it did.
  bool Add(const Route& route);
  // Adds routes worth more than `bar`, greedily, until there are no more or the token fires.
  void Fill(const Terms& terms, double bar, const StopToken& stop);
  // The same in one pass, which heeds the token only once it has a route.
  void Start(const Terms& terms, const StopToken& stop);

 private:
  void AddBestFirst(std::vector<Route> routes, const Terms& terms);
  int CrossmatchesOf(const Route& route) const;

  const Graph* graph_;
  Quotas left_;
  Closed taken_;
  std::vector<Route> routes_;
};

// The unit for a programme over routes: that of the terms, unless the best round is not worth many
// times as much. Heavy edges that are on no route must not set the tolerances.
double UnitOfRounds(const Graph& graph, const Terms& terms, Quotas quotas, const StopToken& stop);

}  // namespace matchprobe::exchange
