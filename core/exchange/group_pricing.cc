#include "core/exchange/group_pricing.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace matchprobe::exchange {

namespace {

// Limits on work: the groups that are valued in all, and those that one call adds.
constexpr size_t kMostValued = 1'500'000;
constexpr size_t kMostAdded = 50'000;
// After the first level, the prices rule out few groups. So in a pool with more routes than this,
// only those groups are tried that grow from a unit which the earlier levels have left in play.
constexpr size_t kMostRoutesToTryAll = 2000;

// Adds up the entries of each vertex.
void Merge(std::vector<std::pair<VertexId, double>>& joiners) {
  std::ranges::sort(joiners);
  size_t kept = 0;
  for (size_t i = 0; i < joiners.size(); ++i) {
    if (kept > 0 && joiners[kept - 1].first == joiners[i].first) {
      joiners[kept - 1].second += joiners[i].second;
    } else {
      joiners[kept++] = joiners[i];
    }
  }
  joiners.resize(kept);
}

}  // namespace

GroupPricer::GroupPricer(const Graph& graph, const Valuer& valuer, std::span<const Route> routes,
                         Catalogue& catalogue, const StopToken& stop)
    : graph_(graph),
      valuer_(valuer),
      catalogue_(catalogue),
      stop_(stop),
      is_small_(routes.size() <= kMostRoutesToTryAll) {
  for (const Route& route : routes) {
    const Members members = MembersOf(graph, route);
    // All that could go ahead among the members of a larger one is in the catalogue already.
    if (members.size() >= kMostMembersOfAGroup) continue;
    Term all;
    for (const EdgeId e : route) {
      const Term& term = valuer.terms()[e];
      all = {all.p * term.p, all.gain + term.gain, all.toll + term.toll};
    }
    for (size_t i = 0; i < members.size(); ++i) {
      Members others = members;
      others.erase(others.begin() + i);
      joiners_[others].emplace_back(members[i], std::max(0.0, (all.p * all.gain) + all.toll));
    }
  }
  for (auto& [others, joiners] : joiners_) Merge(joiners);
}

bool GroupPricer::Fetch(const solver::OrderedPrices& prices, double bar,
                        std::span<const int> live) {
  const size_t level = prices.levels.size() - 1;
  if (level != valuer_.first_expected()) return true;
  const Objective& objective = valuer_.objective();
  Request request{prices, bar, level == 0 || (level == 1 && objective[0] == Level::kRequired)};
  std::vector<int> all(catalogue_.lp().column_count());
  std::iota(all.begin(), all.end(), 0);
  std::set<Members> triples;
  for (const int column : is_small_ ? all : live) {
    const Members members = catalogue_.MembersOf(column);
    if (members.size() == 3) triples.insert(members);
    if (members.size() != 2) continue;
    for (const auto& [v, most] : JoinersOf(members)) {
      Members three = members;
      three.insert(std::ranges::upper_bound(three, v), v);
      triples.insert(std::move(three));
    }
  }
  for (const Members& members : triples) {
    if (stop_.Poll() || known_.size() > kMostValued) break;
    Extend(members, request);
  }
  std::ranges::sort(request.found, std::greater());
  request.found.erase(std::unique(request.found.begin(), request.found.end()), request.found.end());
  for (const auto& [surplus, members] :
       std::span(request.found).first(std::min(request.found.size(), kMostAdded))) {
    catalogue_.Add(members, *valuer_.Among(members), known_.at(members).values);
  }
  return (level == 0 || is_small_) && !stop_.fired() && known_.size() <= kMostValued &&
         (bar == 0 || request.found.size() <= kMostAdded);
}

const GroupPricer::Known& GroupPricer::Value(const Members& members) {
  const auto [found, is_new] = known_.try_emplace(members);
  if (!is_new) return found->second;
  if (const std::optional<Unit> unit = valuer_.Among(members))
    found->second = {valuer_.Of(*unit), catalogue_.CrossmatchesOf(unit->edges)};
  return found->second;
}

GroupPricer::Joiners GroupPricer::JoinersOf(const Members& members) const {
  Joiners all;
  for (size_t i = 0; i < members.size(); ++i) {
    for (size_t j = i; j < members.size(); ++j) {
      const auto found =
          joiners_.find(i == j ? Members{members[i]} : Members{members[i], members[j]});
      if (found != joiners_.end())
        all.insert(all.end(), found->second.begin(), found->second.end());
    }
  }
  std::erase_if(all,
                [&](const auto& joiner) { return std::ranges::count(members, joiner.first) > 0; });
  Merge(all);
  return all;
}

double GroupPricer::SurplusOf(const Members& members, const Known& known,
                              const Request& request) const {
  const std::vector<double>& levels = request.prices.levels;
  return std::inner_product(levels.begin(), levels.end(), known.values.begin(), 0.0) -
         catalogue_.CostOf(members, known.crossmatches, request.prices.rows);
}

void GroupPricer::Extend(const Members& members, Request& request) {
  const auto consider = [&](const Members& group) {
    const Known& known = Value(group);
    if (known.values.empty() || catalogue_.HasAllAmong(group)) return;
    if (const double surplus = SurplusOf(group, known, request); surplus > request.bar)
      request.found.emplace_back(surplus, group);
  };
  consider(members);
  const Known& known = Value(members);
  if (known.values.empty()) return;
  const std::vector<double>& levels = request.prices.levels;
  // Each required member might add to that level.
  const auto prize = [&](VertexId v) {
    return levels.size() > 1 && graph_[v].required ? levels[0] : 0;
  };
  double surplus = known.values[levels.size() - 1] -
                   catalogue_.CostOf(members, known.crossmatches, request.prices.rows);
  for (const VertexId v : members) surplus += prize(v);
  for (const auto& [v, most] : JoinersOf(members)) {
    if (request.is_bounded &&
        surplus + most + prize(v) - request.prices.rows[Index(v)] <= request.bar)
      continue;
    Members four = members;
    four.insert(std::ranges::upper_bound(four, v), v);
    consider(four);
  }
}

}  // namespace matchprobe::exchange
