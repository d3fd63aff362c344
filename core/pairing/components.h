// Parts of a graph that can be played without regard to each other.
#pragma once

#include <span>
#include <vector>

#include "core/pairing/graph.h"

namespace matchprobe::pairing {

// Some edges of a graph, as a graph with the same limits.
struct Subgraph {
  Graph graph;
  IdVector<EdgeId, EdgeId> originals;
};

// `edges` are ascending.
Subgraph Restrict(const Graph& graph, std::span<const EdgeId> edges);

// Whether a probe in one place can cost a probe elsewhere its table for good.
bool TablesAreScarce(const Graph& graph);

// The edges of each connected component, ascending. If tables are scarce, all edges are one part.
std::vector<std::vector<EdgeId>> IndependentParts(const Graph& graph);

}  // namespace matchprobe::pairing
