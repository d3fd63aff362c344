// Who has no probe in a round of an exchange pool, and why.

#include <algorithm>

#include "core/exchange/planner.h"
#include "core/exchange/search.h"
#include "core/exchange/strategy.h"

namespace matchprobe::exchange {
namespace {

using Served = IdVector<ParticipantId, bool>;

// All of them, or only those of the exchanges and of each group's best alternative.
std::vector<ArcId> ArcsIn(const RoundPlan& plan, bool with_fallbacks = true) {
  std::vector<ArcId> arcs;
  for (const Exchange& exchange : plan.exchanges)
    arcs.insert(arcs.end(), exchange.begin(), exchange.end());
  for (const Group& group : plan.groups) {
    for (size_t i = 0; i < group.arcs.size(); ++i) {
      if (with_fallbacks || group.alternatives.front().Has(i)) arcs.push_back(group.arcs[i]);
    }
  }
  return arcs;
}

Served ServedBy(const Pool& pool, const std::vector<ArcId>& arcs) {
  Served served(pool.state().recipients.size());
  for (const ArcId arc : arcs) served[pool[arc].recipient] = true;
  return served;
}

// Whether a cycle or chain within the caps, among the vertices that are not closed, holds `v`: a
// breadth-first search backwards, for a source or for `v` itself.
bool IsOnARoute(const Graph& graph, VertexId v, Closed closed) {
  const Caps caps = graph.caps();
  std::vector<VertexId> frontier = {v};
  for (int length = 1; length <= std::max(caps.cycle, caps.chain); ++length) {
    for (const VertexId to : std::exchange(frontier, {})) {
      for (const EdgeId e : graph.In(to)) {
        const VertexId from = graph[e].from;
        if (from == v && length <= caps.cycle) return true;
        if (from == v || std::exchange(closed[from], 1) != 0) continue;
        if (graph[from].is_source() && length <= caps.chain) return true;
        frontier.push_back(from);
      }
    }
  }
  return false;
}

bool IsFull(const Pool& pool, const RoundPlan& plan, std::optional<int> max_probes) {
  const Quotas quotas = QuotasOf(pool, max_probes);
  int crossmatches = 0;
  for (const ArcId arc : ArcsIn(plan))
    crossmatches += static_cast<int>(pool.TransplantFor(arc).needs_crossmatch);
  const int longest = std::max(pool.rules().max_cycle, pool.rules().max_chain);
  return quotas.exchanges == std::ssize(plan) ||
         (quotas.crossmatches && crossmatches + longest > *quotas.crossmatches);
}

}  // namespace

SitOuts ExplainSitOuts(const Pool& pool, const RoundPlan& plan, std::optional<int> max_probes) {
  const Served served = ServedBy(pool, ArcsIn(plan));
  SitOuts sit_outs;
  for (const ParticipantId id : served.ids()) {
    sit_outs.Add(SitOutFor(pool.StatusOf(id)).value_or(SitOut::kNone));
  }

  const Graph graph = RemainingGraph(pool, Scope::kWithPending);
  IdVector<DonorId, bool> gives(pool.state().donors.size());
  for (const ArcId arc : ArcsIn(plan)) gives[pool[arc].donor] = true;
  Closed taken;
  for (const Vertex& vertex : graph.vertices()) {
    taken.Add(static_cast<uint8_t>(vertex.is_source() ? vertex.supply < 1
                                                      : served[*vertex.recipient] ||
                                                            pool.Engagement(*vertex.recipient)));
  }
  for (const Edge& edge : graph.edges()) {
    if (gives[pool[edge.arc].donor]) taken[edge.from] = 1;
  }

  const bool will_reconsider =
      !plan.round.strategy.empty() && plan.round.strategy != kByLevels && pool.RoundsLeft() != 1;
  const SitOut despite_a_route = IsFull(pool, plan, max_probes) ? SitOut::kNoTable
                                 : will_reconsider              ? SitOut::kHeldForLater
                                                                : SitOut::kNotChosen;
  for (const VertexId v : graph.vertices().ids()) {
    if (graph[v].is_source() || taken[v] != 0) continue;
    sit_outs[*graph[v].recipient] = IsOnARoute(graph, v, taken) ? despite_a_route
                                    : IsOnARoute(graph, v, Closed(taken.size()))
                                        ? SitOut::kCandidatesTaken
                                        : SitOut::kNoCandidate;
  }
  return sit_outs;
}

std::vector<ParticipantId> Unserved(const Pool& pool, const RoundPlan& plan) {
  const Served served = ServedBy(pool, ArcsIn(plan, /*with_fallbacks=*/false));
  std::vector<ParticipantId> unserved;
  for (const ParticipantId id : served.ids()) {
    if (pool[id].required && !served[id] && pool.StatusOf(id) == ParticipantStatus::kWaiting) {
      unserved.push_back(id);
    }
  }
  return unserved;
}

}  // namespace matchprobe::exchange
