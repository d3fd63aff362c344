#include "core/exchange/catalogue.h"

#include <algorithm>
#include <set>

namespace matchprobe::exchange {

Catalogue::Catalogue(const Graph& graph, const Valuer& valuer, Fallback fallback, Quotas quotas)
    : graph_(graph),
      valuer_(valuer),
      fallback_(fallback),
      quotas_(quotas),
      values_fallbacks_(fallback != Fallback::kNone &&
                        (valuer.first_expected() || quotas.crossmatches)) {
  lp_.levels.resize(valuer.objective().size());
  lp_.matrix.capacities.assign(graph.vertices().size(), 1);
  for (const std::optional<int> quota : {quotas.exchanges, quotas.crossmatches}) {
    if (quota) lp_.matrix.AddRow(*quota);
  }
}

void Catalogue::Exclude(std::span<const Route> units) {
  const int row = lp_.matrix.AddRow(static_cast<double>(units.size()) - 1);
  for (const Route& edges : units) {
    std::set<VertexId> members;
    for (const EdgeId e : edges) members.insert({graph_[e].from, graph_[e].to});
    exclusion_rows_[IdentityOf({members.begin(), members.end()}, edges)].push_back(row);
  }
}

void Catalogue::Add(const Route& route) {
  const Members members = exchange::MembersOf(graph_, route);
  if (values_fallbacks_) {
    if (wholes_.insert(members).second) {
      if (const std::optional<Unit> unit = valuer_.Among(members))
        Add(members, *unit, valuer_.Of(*unit));
    }
    // Where crossmatches are short, an exchange may be better off without its fallback.
    if (!quotas_.crossmatches) return;
  }
  const Values values = valuer_.Of(route);
  const int crossmatches = quotas_.crossmatches ? CrossmatchesOf(route) : 0;
  if (crossmatches > quotas_.crossmatches.value_or(0)) return;
  if (fallback_ == Fallback::kNone && exclusion_rows_.contains({members, route}))
    return AddColumn(members, crossmatches, values, route);
  const auto [found, is_new] =
      route_columns_.emplace(std::pair(members, crossmatches), lp_.column_count());
  if (is_new) return AddColumn(members, crossmatches, values, route);
  Values rival;
  for (const std::vector<double>& level : lp_.levels) rival.push_back(level[found->second]);
  if (values <= rival) return;
  for (size_t level = 0; level < values.size(); ++level)
    lp_.levels[level][found->second] = values[level];
  routes_[found->second] = route;
}

void Catalogue::Add(const Members& members, const Unit& unit, const Values& values) {
  wholes_.insert(members);
  const int crossmatches = CrossmatchesOf(unit.edges);
  if (crossmatches <= quotas_.crossmatches.value_or(crossmatches))
    AddColumn(members, crossmatches, values, {});
}

Members Catalogue::MembersOf(int column) const {
  Members members;
  for (int i = lp_.matrix.starts[column]; i < lp_.matrix.starts[column + 1]; ++i) {
    if (std::cmp_less(lp_.matrix.rows[i], graph_.vertices().size()))
      members.push_back(VertexId{lp_.matrix.rows[i]});
  }
  return members;
}

Unit Catalogue::UnitOf(int column) const {
  const Route& route = routes_[column];
  Unit alone{{route.begin(), route.end()}};
  if (!route.empty() && (values_fallbacks_ || fallback_ == Fallback::kNone)) return alone;
  Unit unit = valuer_.Among(MembersOf(column)).value_or(alone);
  if (unit.alternatives.size() == 1 && unit.alternatives[0].exchanges.size() == 1)
    unit.alternatives.clear();
  return unit;
}

double Catalogue::CostOf(const Members& members, int crossmatches,
                         const std::vector<double>& prices) const {
  double cost = 0;
  for (const auto [row, amount] : EntriesOf(members, crossmatches)) cost += amount * prices[row];
  return cost;
}

int Catalogue::CrossmatchesOf(std::span<const EdgeId> edges) const {
  return static_cast<int>(
      std::ranges::count_if(edges, [this](EdgeId e) { return graph_[e].needs_crossmatch; }));
}

std::vector<solver::PackingLp::Entry> Catalogue::EntriesOf(const Members& members,
                                                           int crossmatches) const {
  std::vector<solver::PackingLp::Entry> entries;
  entries.reserve(members.size() + 2);
  for (const VertexId v : members) entries.push_back({static_cast<int>(v), 1});
  int row = static_cast<int>(graph_.vertices().size());
  if (quotas_.exchanges) entries.push_back({row++, 1});
  if (quotas_.crossmatches && crossmatches > 0)
    entries.push_back({row, static_cast<double>(crossmatches)});
  return entries;
}

void Catalogue::AddColumn(const Members& members, int crossmatches, const Values& values,
                          const Route& route) {
  lp_.matrix.AddColumn(0, {});
  for (const solver::PackingLp::Entry entry : EntriesOf(members, crossmatches))
    lp_.matrix.Extend(entry);
  if (const auto rows = exclusion_rows_.find(IdentityOf(members, route));
      rows != exclusion_rows_.end()) {
    for (const int row : rows->second) lp_.matrix.Extend({row, 1});
  }
  for (size_t level = 0; level < values.size(); ++level) lp_.levels[level].push_back(values[level]);
  routes_.push_back(route);
}

}  // namespace matchprobe::exchange
