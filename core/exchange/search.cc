#include "core/exchange/search.h"

#include <algorithm>
#include <functional>

namespace matchprobe::exchange {
namespace {

// From one vertex. A step is a look at one edge, and takes some nanoseconds.
constexpr int64_t kSteps = 5'000'000;
// Once a route has been found, where any good one will do.
constexpr int64_t kStepsToImprove = 20'000;

}  // namespace

Spread::Spread(const Terms& terms) {
  for (const Term& term : terms) {
    least = std::min(least, term.p);
    most = std::max(most, term.p);
  }
}

Search::Search(const Graph& graph, const Terms& terms, Closed closed, const StopToken& stop)
    : graph_(graph),
      stop_(stop),
      closed_(std::move(closed)),
      cycles_(graph, terms, closed_),
      chains_(graph, terms, closed_) {}

Search::Harvest Search::Disjoint(double bar, Filter is_wanted) {
  return Gather(bar, is_wanted, /*is_disjoint=*/true);
}

Search::Harvest Search::BestFromEach(double bar, Filter is_wanted) {
  return Gather(bar, is_wanted, /*is_disjoint=*/false);
}

Search::Harvest Search::Best(double bar, size_t count) {
  std::vector<std::pair<double, Route>> found;
  const auto keep_the_best = [&] {
    if (found.size() <= count) return;
    std::ranges::stable_sort(found, std::greater(), &std::pair<double, Route>::first);
    bar = found[count].first;
    found.resize(count);
  };
  const auto on_route = [&](Hunt& hunt, const Route& route, double worth) {
    found.emplace_back(worth, route);
    if (found.size() > 2 * count) keep_the_best();
    hunt.bar = bar;
  };
  double missed = Hunt::kNothing;
  for (const VertexId v : graph_.vertices().ids()) {
    Hunt hunt{on_route, bar, kSteps};
    From(v, hunt);
    missed = std::max(missed, hunt.missed);
  }
  keep_the_best();
  Harvest harvest{.proof = std::max(bar, missed)};
  for (auto& [worth, route] : found) harvest.routes.push_back(std::move(route));
  return harvest;
}

void Search::From(VertexId v, Hunt& hunt) {
  if (closed_[v] != 0) return;
  if (stop_.Poll()) {
    hunt.missed = std::numeric_limits<double>::infinity();
  } else if (graph_[v].is_source()) {
    chains_.From(v, hunt);
  } else {
    cycles_.From(v, hunt);
  }
}

Search::Harvest Search::Gather(double bar, Filter is_wanted, bool is_disjoint) {
  Harvest harvest;
  // Backwards, so that sources go first, and each later vertex has few routes left to look at.
  for (size_t i = graph_.vertices().size(); i-- > 0;) {
    Route best;
    const auto on_route = [&](Hunt& hunt, const Route& route, double worth) {
      if (!is_wanted(route)) return;
      best = route;
      hunt.bar = worth;
      if (is_disjoint) hunt.steps_left = std::min(hunt.steps_left, kStepsToImprove);
    };
    // Closing vertices loosens the bounds, and nothing is left to prove once there is a route.
    Hunt hunt{on_route, bar, is_disjoint && !harvest.routes.empty() ? kStepsToImprove : kSteps};
    From(static_cast<VertexId>(i), hunt);
    harvest.proof += std::max(hunt.bar, hunt.missed) - bar;
    if (best.empty()) continue;
    if (is_disjoint) {
      for (const EdgeId e : best) closed_[graph_[e].from] = closed_[graph_[e].to] = 1;
    }
    harvest.routes.push_back(std::move(best));
  }
  return harvest;
}

}  // namespace matchprobe::exchange
