#include "core/exchange/units.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace matchprobe::exchange {

namespace {

// One route or two. No more fit among the members of a unit.
struct Way {
  absl::InlinedVector<const Route*, 2> routes;
  Values values;
};
static_assert(kMostMembersWithFallback < 6);

// Among ways that are equally good, the likeliest is named first.
double ChanceOf(const Graph& graph, const Way& way) {
  double chance = 1;
  for (const Route* route : way.routes) {
    for (const EdgeId e : *route) chance *= graph[e].p;
  }
  return chance;
}

// Gives each of the way's edges its position among `edges`, which it may add to.
Alternative Place(const Way& way, std::vector<EdgeId>& edges) {
  Alternative alternative;
  for (const Route* route : way.routes) {
    Alternative::Positions& positions = alternative.exchanges.emplace_back();
    for (const EdgeId e : *route) {
      positions.push_back(static_cast<int>(std::ranges::find(edges, e) - edges.begin()));
      if (std::cmp_equal(positions.back(), edges.size())) edges.push_back(e);
    }
  }
  return alternative;
}

// `ways` are ranked.
Unit Assemble(std::span<const Way> ways) {
  Unit unit;
  std::vector<ArcSet> sets;
  const Values* last = nullptr;
  for (const Way& way : ways) {
    const size_t known = unit.edges.size();
    Alternative alternative = Place(way, unit.edges);
    const ArcSet arcs = alternative.arcs();
    if (unit.edges.size() > kMostArcsOfAGroup ||
        std::ranges::any_of(sets, [&](ArcSet earlier) { return (earlier & ~arcs) == 0; })) {
      unit.edges.resize(known);
      continue;
    }
    if (last != nullptr)
      alternative.rank = unit.alternatives.back().rank + (way.values == *last ? 0 : 1);
    last = &way.values;
    sets.push_back(arcs);
    unit.alternatives.push_back(std::move(alternative));
  }
  return unit;
}

}  // namespace

Valuer::Valuer(const Graph& graph, Objective objective, Quotas quotas, const Foresight* later)
    : graph_(graph),
      objective_(std::move(objective)),
      later_(later),
      allows_two_(!quotas.exchanges) {
  const auto found =
      std::ranges::find_if(objective_, [](Level level) { return RuleOf(level).is_expected; });
  if (found == objective_.end()) return;
  first_expected_ = found - objective_.begin();
  if (later != nullptr) {
    terms_ = later->terms;
    return;
  }
  for (const Edge& edge : graph.edges()) terms_.Add({edge.p, GainOf(*found, edge)});
}

Values Valuer::Planned(const Route& route) const {
  Values values;
  for (const Level level : objective_)
    values.push_back(RuleOf(level).sign * RuleOf(level).of(graph_, route));
  return values;
}

double Valuer::Tolls(std::span<const EdgeId> edges) const {
  if (later_ == nullptr) return 0;
  double sum = 0;
  Members tried;
  for (const EdgeId e : edges) {
    sum += terms_[e].toll;
    // Each edge's toll has the cost of a try, which a recipient bears only once.
    const VertexId v = graph_[e].to;
    if (std::ranges::count(tried, v) > 0) sum += later_->try_costs[v];
    tried.push_back(v);
  }
  return sum;
}

Values Valuer::Of(const Route& route) const {
  Values values = Planned(route);
  if (!first_expected_) return values;
  const auto chances = Chances(graph_, terms_, route);
  for (size_t level = *first_expected_; level < values.size(); ++level) {
    if (!RuleOf(objective_[level]).is_expected) continue;
    values[level] = 0;
    for (size_t i = 0; i < route.size(); ++i)
      values[level] += chances[i] * GainOf(objective_[level], graph_[route[i]]);
  }
  values[*first_expected_] = Worth(graph_, terms_, route);
  return values;
}

Values Valuer::Of(const Unit& unit) const {
  if (unit.alternatives.empty()) return Of(Route(unit.edges.begin(), unit.edges.end()));
  Values values(objective_.size());
  for (const Alternative::Positions& positions : unit.alternatives.front().exchanges) {
    Route route;
    for (const int i : positions) route.push_back(unit.edges[i]);
    std::ranges::transform(values, Planned(route), values.begin(), std::plus());
  }
  if (!first_expected_) return values;
  absl::InlinedVector<double, kMostArcsOfAGroup> arc_chances;
  for (const EdgeId e : unit.edges) arc_chances.push_back(graph_[e].p);
  const std::vector<double> chances = ChancesOfAlternatives(unit.alternatives, arc_chances);
  for (size_t level = *first_expected_; level < values.size(); ++level) {
    if (!RuleOf(objective_[level]).is_expected) continue;
    values[level] = level == first_expected_ ? Tolls(unit.edges) : 0;
    for (size_t k = 0; k < chances.size(); ++k) {
      for (ArcSet arcs = unit.alternatives[k].arcs(); arcs != 0; arcs &= arcs - 1) {
        const EdgeId e = unit.edges[std::countr_zero(arcs)];
        values[level] +=
            chances[k] *
            (level == first_expected_ ? terms_[e].gain : GainOf(objective_[level], graph_[e]));
      }
    }
  }
  return values;
}

std::optional<Unit> Valuer::Among(const Members& members) const {
  const std::vector<Route> routes = RoutesAmong(graph_, members);
  std::vector<Way> ways;
  std::vector<Members> taken;
  for (const Route& route : routes) {
    ways.push_back({{&route}, Planned(route)});
    taken.push_back(MembersOf(graph_, route));
  }
  for (size_t i = 0; i < routes.size(); ++i) {
    for (size_t j = 0; allows_two_ && j < i && taken[i].size() + 2 <= members.size(); ++j) {
      if (std::ranges::find_first_of(taken[i], taken[j]) != taken[i].end()) continue;
      Way both{{&routes[j], &routes[i]}, ways[i].values};
      std::ranges::transform(both.values, ways[j].values, both.values.begin(), std::plus());
      ways.push_back(std::move(both));
    }
  }
  // So that sums which differ only in their order tie.
  for (Way& way : ways) {
    for (double& value : way.values) value = std::round(value * 0x1p24) * 0x1p-24;
  }
  std::erase_if(ways,
                [none = Values(objective_.size())](const Way& way) { return way.values <= none; });
  std::ranges::stable_sort(ways, [this](const Way& a, const Way& b) {
    return a.values != b.values ? a.values > b.values : ChanceOf(graph_, a) > ChanceOf(graph_, b);
  });

  Unit unit = Assemble(ways);
  const auto has_a_part = [&](VertexId v) {
    return std::ranges::any_of(unit.edges,
                               [&](EdgeId e) { return graph_[e].from == v || graph_[e].to == v; });
  };
  if (!std::ranges::all_of(members, has_a_part)) return std::nullopt;
  return unit;
}

}  // namespace matchprobe::exchange
