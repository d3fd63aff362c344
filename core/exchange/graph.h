// What is left to decide in an exchange pool, as a directed graph. A vertex is a recipient together
// with their donors, or a source: a non-directed donor, or a matched recipient's bridge donors. An
// edge is an open arc, so several donors make parallel edges, and a cycle or path that visits a
// vertex once lets just one of them give.
//
// Recipients come before sources, each in byte order of their ids, and edges are in order of their
// ends and their donor's id. So nothing that is computed here depends on how the pool was put
// together.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "core/exchange/state.h"
#include "core/ids.h"

namespace matchprobe::exchange {

class Pool;

enum class VertexId : int32_t {};
enum class EdgeId : int32_t {};

struct Vertex {
  std::optional<ParticipantId> recipient;  // None for a source.
  std::optional<int> patience;             // What is left of it.
  bool required = false;
  // The chances that the vertex will be free to receive, and free to start a chain. They are 0 or 1
  // unless it is in a pending probe.
  double demand = 0;
  double supply = 0;

  // Of a recipient's donors who may give, those that are known.
  absl::InlinedVector<float, 2> donor_ages;

  bool is_source() const { return !recipient; }
};

struct Edge {
  VertexId from{};
  VertexId to{};
  double p = 0;
  double w = 0;
  ArcId arc{};
  bool needs_crossmatch = true;
  float donor_age = -1;  // Negative if it is not known.
};

struct Caps {
  int cycle = 0;
  int chain = 0;
};

// On one round.
struct Quotas {
  std::optional<int> exchanges;
  std::optional<int> crossmatches;

  bool operator==(const Quotas&) const = default;
};

class Graph {
 public:
  // The edges are in order of `from`, and then of `to`.
  Graph(IdVector<VertexId, Vertex> vertices, IdVector<EdgeId, Edge> edges, Caps caps);

  const IdVector<VertexId, Vertex>& vertices() const { return vertices_; }
  const IdVector<EdgeId, Edge>& edges() const { return edges_; }
  Caps caps() const { return caps_; }
  const Vertex& operator[](VertexId id) const { return vertices_[id]; }
  const Edge& operator[](EdgeId id) const { return edges_[id]; }

  IdRange<EdgeId> Out(VertexId v) const {
    return {out_starts_[Index(v)], out_starts_[Index(v) + 1]};
  }
  // Those of `u`'s edges that go to `v`.
  IdRange<EdgeId> Between(VertexId u, VertexId v) const;
  // The same vertices, with each edge as `change` leaves it, unless that returns false.
  Graph Changed(absl::FunctionRef<bool(Edge&)> change) const;
  // In order of `from`.
  std::span<const EdgeId> In(VertexId v) const {
    return std::span(in_).subspan(in_starts_[Index(v)],
                                  in_starts_[Index(v) + 1] - in_starts_[Index(v)]);
  }

 private:
  IdVector<VertexId, Vertex> vertices_;
  IdVector<EdgeId, Edge> edges_;
  Caps caps_;
  std::vector<size_t> out_starts_;
  std::vector<size_t> in_starts_;
  std::vector<EdgeId> in_;
};

// Whom a graph holds, besides those who are free now.
enum class Scope : uint8_t {
  kFree,
  kWithPending,  // Those who might come free from a pending probe.
  kWithPaused,
};

Graph RemainingGraph(const Pool& pool, Scope scope = Scope::kFree);

// The pool's own, or fewer exchanges if a call says so.
Quotas QuotasOf(const Pool& pool, std::optional<int> max_probes = std::nullopt);

}  // namespace matchprobe::exchange
