// A path with chance y and gains G is completed by k more edges, whose chance is P, gains G' and
// tolls H'. That adds  y P G + (y P G' + H').  The first part is bounded by the likeliest or the
// least likely completion. The second is convex in y, so it lies under the line between its values
// at y = 0 and at the greatest y, where each edge's share of P is taken at its most favourable.

#include <algorithm>
#include <cmath>

#include "core/exchange/search.h"

namespace matchprobe::exchange {
namespace {

double Power(double base, int exponent) {
  double power = 1;
  while (exponent-- > 0) power *= base;
  return power;
}

Term Join(Term path, Term edge) {
  return {path.p * edge.p, path.gain + edge.gain, path.toll + edge.toll};
}

}  // namespace

CycleSearch::CycleSearch(const Graph& graph, const Terms& terms, const Closed& closed)
    : graph_(graph),
      closed_(closed),
      spread_(terms),
      inbound_(closed.size()),
      outbound_(closed.size()),
      closing_(closed.size()),
      levels_(graph.caps().cycle, {IdVector<VertexId, Prospect>(closed.size())}),
      visited_(closed.size()) {
  if (graph.caps().cycle < 2) return;
  for (const VertexId v : graph.vertices().ids()) {
    if (closed[v] != 0) continue;
    inbound_[v].reserve(graph.In(v).size());
    for (const EdgeId e : graph.In(v)) {
      const VertexId from = graph[e].from;
      if (closed[from] == 0 && !graph[from].is_source()) inbound_[v].push_back({from, e, terms[e]});
    }
    std::ranges::reverse(inbound_[v]);
    outbound_[v].reserve(graph.Out(v).size());
    for (const EdgeId e : graph.Out(v)) {
      if (closed[graph[e].to] == 0) outbound_[v].push_back({graph[e].to, e, terms[e]});
    }
  }
}

void CycleSearch::From(VertexId start, Hunt& hunt) {
  start_ = start;
  for (int i = static_cast<int>(inbound_[start].size()); i-- > 0;) {
    closing_[inbound_[start][i].end] = i;
  }
  for (int length = 2; length <= graph_.caps().cycle; ++length) {
    LookBack(length);
    if (levels_[1].reached.empty()) return;
    Extend(start, length - 1, Term(), hunt);
  }
}

// Fills the levels for cycles of this length. The longest walks would cost as much as the search
// that they could save, and are left out.
void CycleSearch::LookBack(int length) {
  const double for_gains = Power(spread_.most, length - 1);
  const double for_losses = Power(spread_.least, length - 1);
  const auto step_back = [&](VertexId v, Prospect rest, Level& level) {
    for (const auto& [from, edge, term] : inbound_[v]) {
      if (from <= start_) break;
      if (closed_[from] != 0) continue;
      Prospect& prospect = level.prospects[from];
      if (prospect.tolls == Hunt::kNothing) level.reached.push_back(from);
      const double gain = term.p * term.gain * (term.gain > 0 ? for_gains : for_losses);
      prospect.chance = std::max(prospect.chance, term.p * rest.chance);
      prospect.tolls = std::max(prospect.tolls, term.toll + rest.tolls);
      prospect.worth = std::max(prospect.worth, gain + term.toll + rest.worth);
    }
  };
  for (int k = 1; k <= std::max(1, length - 2); ++k) {
    Level& level = levels_[k];
    for (const VertexId v : level.reached) level.prospects[v] = {};
    level.reached.clear();
    if (k == 1) step_back(start_, {1, 0, 0}, level);
    for (const VertexId v : levels_[k - 1].reached) {
      step_back(v, levels_[k - 1].prospects[v], level);
    }
  }
}

// `edges_left` are to follow the next.
void CycleSearch::Extend(VertexId v, int edges_left, Term path, Hunt& hunt) {
  const bool has_level = edges_left == 1 || !route_.empty();
  const IdVector<VertexId, Prospect>& prospects = levels_[edges_left].prospects;
  const double likeliest = Power(spread_.most, static_cast<int>(route_.size()) + 1);
  const double least_likely = Power(spread_.least, edges_left);
  const std::span links(std::ranges::upper_bound(outbound_[v], start_, {}, &Link::end),
                        outbound_[v].end());
  hunt.steps_left -= std::ssize(links);
  for (const auto& [next, e, term] : links) {
    if (has_level ? prospects[next].tolls == Hunt::kNothing : closed_[next] != 0) continue;
    if (visited_[next] != 0) continue;
    const Term longer = Join(path, term);
    if (has_level) {
      const Prospect& rest = prospects[next];
      const double share = likeliest > 0 ? longer.p / likeliest : 0;
      const double bound = longer.toll + rest.tolls + share * (rest.worth - rest.tolls) +
                           longer.p * longer.gain * (longer.gain > 0 ? rest.chance : least_likely);
      if (!hunt.Pursues(bound)) continue;
    }
    route_.push_back(e);
    visited_[next] = 1;
    if (edges_left == 1) {
      Close(next, longer, hunt);
    } else {
      Extend(next, edges_left - 1, longer, hunt);
    }
    visited_[next] = 0;
    route_.pop_back();
  }
}

void CycleSearch::Close(VertexId v, Term path, Hunt& hunt) {
  for (const Link& last : std::span(inbound_[start_]).subspan(closing_[v])) {
    if (last.end != v) break;
    const Term cycle = Join(path, last.term);
    if (const double worth = cycle.p * cycle.gain + cycle.toll; worth > hunt.bar) {
      route_.push_back(last.edge);
      hunt.on_route(hunt, route_, worth);
      route_.pop_back();
    }
  }
}

}  // namespace matchprobe::exchange
