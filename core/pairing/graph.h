// What is left to decide in a pool, in the paper's terms: a graph whose edge e exists with
// probability p_e and is worth w_e, and whose vertex v may be probed t_v more times.
//
// Vertices are in byte order of the participants' ids, and edges in order of (u, v) with u < v. So
// the graph, and all that is computed from it, does not depend on how the pool was put together.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/ids.h"
#include "core/pairing/state.h"

namespace matchprobe::pairing {

class Pool;

enum class VertexId : int32_t {};
enum class EdgeId : int32_t {};

struct Vertex {
  int patience = 0;
  // A busy vertex is in a pending probe. It cannot be in the next round, and comes free only if
  // that probe fails: `availability` is the chance of that, and `patience` what it then has left.
  bool busy = false;
  // An absent vertex cannot be in the next round either.
  bool absent = false;
  double availability = 1;
  int later_rounds = RoundSpan::kEndless;  // Those after the next that it attends.
};

struct Edge {
  VertexId u{};
  VertexId v{};
  double p = 0;
  double w = 0;
  PairId pair{};

  double expected_weight() const { return p * w; }
  VertexId Other(VertexId end) const { return end == u ? v : u; }
};

struct Limits {
  std::optional<int> rounds;     // k: the rounds that are left.
  std::optional<int> per_round;  // C: the probes in each.

  // kC, if both are set.
  std::optional<int64_t> total_probes() const;
};

// A list of matchings, one for each round.
using Matchings = std::vector<std::vector<EdgeId>>;

class Graph {
 public:
  // Caps each patience at the rounds and at the vertex's degree, which rules out no strategy.
  Graph(IdVector<VertexId, Vertex> vertices, IdVector<EdgeId, Edge> edges, Limits limits);

  const IdVector<VertexId, Vertex>& vertices() const { return vertices_; }
  const IdVector<EdgeId, Edge>& edges() const { return edges_; }
  const Limits& limits() const { return limits_; }
  const Vertex& operator[](VertexId id) const { return vertices_[id]; }
  const Edge& operator[](EdgeId id) const { return edges_[id]; }

  // The edges at `v` by descending p, and by id among equals.
  std::span<const EdgeId> Incident(VertexId v) const {
    return std::span(incident_).subspan(starts_[Index(v)],
                                        starts_[Index(v) + 1] - starts_[Index(v)]);
  }
  // Whether the edge can be in the next round.
  bool IsReady(EdgeId id) const {
    const Vertex& u = vertices_[edges_[id].u];
    const Vertex& v = vertices_[edges_[id].v];
    return !u.busy && !u.absent && !v.busy && !v.absent;
  }

 private:
  IdVector<VertexId, Vertex> vertices_;
  IdVector<EdgeId, Edge> edges_;
  Limits limits_;
  std::vector<size_t> starts_;
  std::vector<EdgeId> incident_;
};

// The open pairs with p w > 0 among those who can still be probed, now or after a pending probe,
// and who attend a round to come together.
Graph RemainingGraph(const Pool& pool);

// A side for each vertex such that every edge crosses, if the graph is two-sided.
using Sides = IdVector<VertexId, bool>;
std::optional<Sides> FindSides(const Graph& graph);

double MaxProbability(const Graph& graph);
bool HasEqualWeights(const Graph& graph);
double ExpectedWeight(const Graph& graph, std::span<const EdgeId> edges);

}  // namespace matchprobe::pairing
