#include "core/exchange/selection.h"

#include <algorithm>

namespace matchprobe::exchange {

bool Selection::Overlaps(const Route& route) const {
  return std::ranges::any_of(route, [this](EdgeId e) {
    return taken_[(*graph_)[e].from] != 0 || taken_[(*graph_)[e].to] != 0;
  });
}

bool Selection::Fits(const Route& route) const {
  return left_.exchanges != 0 && !Overlaps(route) &&
         (!left_.crossmatches || CrossmatchesOf(route) <= *left_.crossmatches);
}

bool Selection::Add(const Route& route) {
  if (!Fits(route)) return false;
  for (const EdgeId e : route) taken_[(*graph_)[e].from] = taken_[(*graph_)[e].to] = 1;
  if (left_.exchanges) --*left_.exchanges;
  if (left_.crossmatches) *left_.crossmatches -= CrossmatchesOf(route);
  routes_.push_back(route);
  return true;
}

void Selection::Fill(const Terms& terms, double bar, const StopToken& stop) {
  while (left_.exchanges != 0) {
    std::vector<Route> found =
        Search(*graph_, terms, taken_, stop)
            .Disjoint(bar, [this](const Route& route) { return Fits(route); })
            .routes;
    if (found.empty()) return;
    AddBestFirst(std::move(found), terms);
  }
}

void Selection::Start(const Terms& terms, const StopToken& stop) {
  bool has_route = false;
  const StopToken once_it_has([&] { return has_route && stop.Poll(); });
  const auto fits = [&](const Route& route) {
    if (!Fits(route)) return false;
    has_route = true;
    return true;
  };
  AddBestFirst(Search(*graph_, terms, taken_, once_it_has).Disjoint(0, fits).routes, terms);
}

void Selection::AddBestFirst(std::vector<Route> routes, const Terms& terms) {
  std::ranges::stable_sort(routes, std::greater(),
                           [&](const Route& route) { return Worth(*graph_, terms, route); });
  for (const Route& route : routes) Add(route);
}

int Selection::CrossmatchesOf(const Route& route) const {
  return static_cast<int>(
      std::ranges::count_if(route, [this](EdgeId e) { return (*graph_)[e].needs_crossmatch; }));
}

double UnitOfRounds(const Graph& graph, const Terms& terms, Quotas quotas, const StopToken& stop) {
  constexpr double kUnitsPerRound = 10;
  const double unit = UnitOf(terms);
  Selection greedy(graph, quotas);
  greedy.Start(terms, stop);
  double worth = Worth(graph, terms, greedy.routes());
  if (worth >= kUnitsPerRound * unit || stop.fired()) return unit;
  // No column may dwarf the unit, be it within the quotas or not.
  Search search(graph, terms, Closed(graph.vertices().size()), stop);
  for (const Route& route : search.Best(0, 1).routes) {
    worth = std::max(worth, Worth(graph, terms, route));
  }
  return worth > 0 ? std::min(unit, worth / kUnitsPerRound) : unit;
}

}  // namespace matchprobe::exchange
