#include "core/pairing/graph.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

#include "core/pairing/pool.h"
#include "core/parallel.h"

namespace matchprobe::pairing {
namespace {

constexpr int kUnlimited = std::numeric_limits<int>::max();

// The vertex for someone who can still be probed.
std::optional<Vertex> AsVertex(const Pool& pool, ParticipantId id) {
  Vertex vertex{.patience = pool.PatienceLeft(id).value_or(kUnlimited)};
  if (const std::optional<ProbeId> probe = pool.Engagement(id)) {
    if (pool[*probe].result.outcome == Outcome::kSuccess) return std::nullopt;
    vertex = {.patience = vertex.patience - 1,
              .busy = true,
              .availability = 1 - pool[*probe].probability};
  }
  if (const Attendance& attendance = pool[id].attendance; !attendance.is_full()) {
    const RoundSpan rounds = pool.RoundsToCome();
    vertex.absent = !attendance.Has(rounds.first);
    vertex.later_rounds = attendance.CountIn({rounds.first + 1, rounds.last});
    vertex.patience = std::min(vertex.patience, attendance.CountIn(rounds));
  }
  if (pool[id].paused || pool[id].withdrawn || vertex.patience <= 0 || vertex.availability == 0) {
    return std::nullopt;
  }
  return vertex;
}

}  // namespace

std::optional<int64_t> Limits::total_probes() const {
  if (!rounds || !per_round) return std::nullopt;
  return int64_t{*rounds} * *per_round;
}

Graph::Graph(IdVector<VertexId, Vertex> vertices, IdVector<EdgeId, Edge> edges, Limits limits)
    : vertices_(std::move(vertices)),
      edges_(std::move(edges)),
      limits_(limits),
      starts_(vertices_.size() + 1),
      incident_(2 * edges_.size()) {
  for (const Edge& edge : edges_) {
    ++starts_[Index(edge.u) + 1];
    ++starts_[Index(edge.v) + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<size_t> next = starts_;
  for (const EdgeId e : edges_.ids()) {
    incident_[next[Index(edges_[e].u)]++] = e;
    incident_[next[Index(edges_[e].v)]++] = e;
  }
  constexpr size_t kVerticesAtOnce = 512;
  ForEachBlock(vertices_.size(), kVerticesAtOnce, [&](size_t first, size_t last) {
    std::vector<std::pair<double, EdgeId>> order;
    for (const VertexId v : IdRange<VertexId>(first, last)) {
      const std::span star = std::span(incident_).subspan(starts_[Index(v)], Incident(v).size());
      order.clear();
      for (const EdgeId e : star) order.emplace_back(-edges_[e].p, e);
      std::ranges::sort(order, [](const auto& a, const auto& b) {
        return a.first != b.first ? a.first < b.first : a.second < b.second;
      });
      for (size_t i = 0; i < star.size(); ++i) star[i] = order[i].second;
      vertices_[v].patience = std::min({vertices_[v].patience, limits_.rounds.value_or(kUnlimited),
                                        static_cast<int>(star.size())});
    }
  });
}

Graph RemainingGraph(const Pool& pool) {
  const Limits limits{pool.RoundsLeft(), pool.settings().max_probes_per_round};
  if (limits.rounds == 0) return {{}, {}, limits};

  const State& state = pool.state();
  IdVector<ParticipantId, std::optional<Vertex>> candidates;
  for (const ParticipantId id : state.participants.ids()) candidates.Add(AsVertex(pool, id));

  const bool has_absences = pool.HasAbsences();
  std::vector<PairId> pairs;
  pairs.reserve(state.pairs.size());
  IdVector<ParticipantId, bool> has_edge(candidates.size());
  for (const PairId id : state.pairs.ids()) {
    const auto [a, b] = pool[id].members;
    if (candidates[a] && candidates[b] && pool[id].expected_weight() > 0 &&
        pool.StatusOf(id) == PairStatus::kOpen &&
        (!has_absences || pool[a].attendance.FirstWith(pool[b].attendance, pool.RoundsToCome()))) {
      pairs.push_back(id);
      has_edge[a] = has_edge[b] = true;
    }
  }

  std::vector<ParticipantId> members;
  for (const ParticipantId id : candidates.ids()) {
    if (has_edge[id]) members.push_back(id);
  }
  std::sort(members.begin(), members.end(),
            [&](ParticipantId a, ParticipantId b) { return pool[a].id < pool[b].id; });
  IdVector<VertexId, Vertex> vertices;
  IdVector<ParticipantId, VertexId> vertex_of(candidates.size());
  for (const ParticipantId id : members) vertex_of[id] = vertices.Add(*candidates[id]);

  IdVector<EdgeId, Edge> edges;
  edges.Reserve(pairs.size());
  for (const PairId id : pairs) {
    const Pair& pair = pool[id];
    edges.Add({vertex_of[pair.members[0]], vertex_of[pair.members[1]], pair.probability,
               pair.weight, id});
  }
  const auto by_ends = [](const Edge& e, const Edge& f) {
    return std::tie(e.u, e.v) < std::tie(f.u, f.v);
  };
  if (!std::is_sorted(edges.begin(), edges.end(), by_ends)) {
    std::sort(edges.begin(), edges.end(), by_ends);
  }
  return {std::move(vertices), std::move(edges), limits};
}

std::optional<Sides> FindSides(const Graph& graph) {
  Sides sides(graph.vertices().size());
  IdVector<VertexId, bool> seen(sides.size());
  std::vector<VertexId> frontier;
  for (const VertexId root : sides.ids()) {
    if (!seen[root]) frontier.push_back(root);
    seen[root] = true;
    while (!frontier.empty()) {
      const VertexId u = frontier.back();
      frontier.pop_back();
      for (const EdgeId e : graph.Incident(u)) {
        const VertexId v = graph[e].Other(u);
        if (seen[v] && sides[v] == sides[u]) return std::nullopt;
        if (seen[v]) continue;
        seen[v] = true;
        sides[v] = !sides[u];
        frontier.push_back(v);
      }
    }
  }
  return sides;
}

double MaxProbability(const Graph& graph) {
  double largest = 0;
  for (const Edge& edge : graph.edges()) largest = std::max(largest, edge.p);
  return largest;
}

bool HasEqualWeights(const Graph& graph) {
  const auto differ = [](const Edge& e, const Edge& f) { return e.w != f.w; };
  return std::adjacent_find(graph.edges().begin(), graph.edges().end(), differ) ==
         graph.edges().end();
}

double ExpectedWeight(const Graph& graph, std::span<const EdgeId> edges) {
  double sum = 0;
  for (const EdgeId e : edges) sum += graph[e].expected_weight();
  return sum;
}

}  // namespace matchprobe::pairing
