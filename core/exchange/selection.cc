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
    std::ranges::stable_sort(found, std::greater(),
                             [&](const Route& route) { return Worth(*graph_, terms, route); });
    for (const Route& route : found) Add(route);
  }
}

int Selection::CrossmatchesOf(const Route& route) const {
  return static_cast<int>(
      std::ranges::count_if(route, [this](EdgeId e) { return (*graph_)[e].needs_crossmatch; }));
}

}  // namespace matchprobe::exchange
