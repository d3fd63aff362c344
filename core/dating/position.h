// What is left to decide before one round of a dating pool, as a graph that the pairing kind's
// solvers take. An edge is a pair that may yet meet: p is its estimated chance of a match, and w
// its weight. A vertex is busy if it must wait for answers, and its patience is the most dates that
// it can still have.
#pragma once

#include "core/dating/pool.h"
#include "core/pairing/graph.h"

namespace matchprobe::dating {

using pairing::Edge;
using pairing::EdgeId;
using pairing::Graph;
using pairing::VertexId;

using Scores = IdVector<EdgeId, double>;

struct Position {
  Members MembersOf(EdgeId e) const { return {guests[graph[e].u], guests[graph[e].v]}; }
  // The rounds from this one on that the guest attends. RoundSpan::kEndless if they have no end.
  int RoundsOf(VertexId v) const;
  // The dates that there are tables for in the next `rounds` rounds, if each could hold `most`.
  int64_t RoomIn(int rounds, int most) const;

  const Pool& pool;
  const learning::Model& model;
  int round;
  std::optional<int> tables;  // In this round. The graph's limit is the least of all that are left.
  IdVector<VertexId, ParticipantId> guests;  // In byte order of their ids.
  Graph graph;
};

// The pool and the model must outlive it.
Position PositionAt(const Pool& pool, const learning::Model& model, int round,
                    std::optional<int> max_probes);

// Guests who are linked by pairs that may meet, with each other and with nobody else.
struct Circle {
  bool is_two_sided() const { return !sides[1].empty(); }
  int size() const { return static_cast<int>(sides[0].size() + sides[1].size()); }

  // Ascending. If every pair crosses between two sides, the smaller is first; if not, it has all.
  std::array<std::vector<VertexId>, 2> sides;
};
std::vector<Circle> FindCircles(const Graph& graph);

}  // namespace matchprobe::dating
