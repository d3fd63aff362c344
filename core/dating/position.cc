#include "core/dating/position.h"

#include <algorithm>

#include "core/dating/estimates.h"

namespace matchprobe::dating {
namespace {

pairing::Limits LimitsFrom(const Pool& pool, RoundSpan rounds, std::optional<int> tables) {
  pairing::Limits limits{.per_round = tables};
  if (rounds.last != RoundSpan::kEndless)
    limits.rounds = std::max(0, rounds.last - rounds.first + 1);
  const int last_change = std::max(rounds.first + 1, static_cast<int>(pool.rules().tables.size()));
  for (int round = rounds.first + 1; round <= std::min(rounds.last, last_change); ++round) {
    if (const std::optional<int> later = pool.TablesIn(round))
      limits.per_round = std::min(*later, limits.per_round.value_or(*later));
  }
  return limits;
}

}  // namespace

int Position::RoundsOf(VertexId v) const {
  const int last = pool.settings().max_rounds.value_or(RoundSpan::kEndless);
  const Attendance& attendance = pool[guests[v]].attendance;
  return last == RoundSpan::kEndless && attendance.Has(last) ? last
                                                             : attendance.CountIn({round, last});
}

int64_t Position::RoomIn(int rounds, int most) const {
  const auto room = [&](std::optional<int> limit) {
    return int64_t{std::min(most, limit.value_or(most))};
  };
  if (rounds == 0) return 0;
  int64_t sum = room(tables);
  const int varying = std::min<int>(rounds - 1, static_cast<int>(pool.rules().tables.size()));
  for (int i = 1; i <= varying; ++i) sum += room(pool.TablesIn(round + i));
  return sum + ((rounds - 1 - varying) * room(pool.TablesIn(round + varying + 1)));
}

Position PositionAt(const Pool& pool, const learning::Model& model, int round,
                    std::optional<int> max_probes) {
  const RoundSpan rounds{round, pool.settings().max_rounds.value_or(RoundSpan::kEndless)};
  std::optional<int> tables = pool.TablesIn(round);
  if (max_probes) tables = std::min(*max_probes, tables.value_or(*max_probes));

  IdVector<VertexId, ParticipantId> guests;
  for (const ParticipantId id : pool.state().guests.ids()) {
    const ParticipantStatus status = pool.StatusOf(id);
    if (status == ParticipantStatus::kWaiting || status == ParticipantStatus::kPending)
      guests.Add(id);
  }
  std::ranges::sort(guests, {},
                    [&](ParticipantId id) -> const std::string& { return pool[id].id; });
  IdVector<ParticipantId, std::optional<VertexId>> vertex_of(pool.state().guests.size());
  IdVector<VertexId, pairing::Vertex> vertices;
  for (const ParticipantId id : guests) {
    const Attendance& attendance = pool[id].attendance;
    vertex_of[id] = vertices.Add({.patience = attendance.CountIn(rounds),
                                  .busy = pool.StatusOf(id) == ParticipantStatus::kPending,
                                  .absent = !attendance.Has(round)});
  }

  IdVector<EdgeId, Edge> edges;
  std::vector<VertexId> partners;
  for (const VertexId u : guests.ids()) {
    partners.clear();
    pool.candidates().ForEachPartner(guests[u], [&](ParticipantId other) {
      if (vertex_of[other] > u) partners.push_back(*vertex_of[other]);
    });
    std::ranges::sort(partners);
    for (const VertexId v : partners) {
      const Members members = {guests[u], guests[v]};
      if (pool.HaveMet(members) ||
          !pool[members[0]].attendance.FirstWith(pool[members[1]].attendance, rounds))
        continue;
      const auto [one, other] = YesChances(pool, model, members);
      edges.Add({u, v, one * other, pool.WeightOf(members)});
    }
  }
  return {pool,
          model,
          round,
          tables,
          std::move(guests),
          Graph(std::move(vertices), std::move(edges), LimitsFrom(pool, rounds, tables))};
}

std::vector<Circle> FindCircles(const Graph& graph) {
  IdVector<VertexId, std::optional<int>> side_of(graph.vertices().size());
  std::vector<Circle> circles;
  for (const VertexId root : side_of.ids()) {
    if (side_of[root] || graph.Incident(root).empty()) continue;
    side_of[root] = 0;
    std::vector<VertexId> members = {root};
    bool is_two_sided = true;
    for (size_t next = 0; next < members.size(); ++next) {
      const VertexId u = members[next];
      for (const EdgeId e : graph.Incident(u)) {
        const VertexId v = graph[e].Other(u);
        is_two_sided &= side_of[v] != side_of[u];
        if (side_of[v]) continue;
        side_of[v] = 1 - *side_of[u];
        members.push_back(v);
      }
    }
    std::ranges::sort(members);
    auto& sides = circles.emplace_back().sides;
    for (const VertexId v : members) sides[is_two_sided ? *side_of[v] : 0].push_back(v);
    if (is_two_sided && sides[0].size() > sides[1].size()) std::swap(sides[0], sides[1]);
  }
  return circles;
}

}  // namespace matchprobe::dating
