// The best adaptive strategy for a tiny graph, by a dynamic programme over its states: the edges
// that are left, everyone's patience, and the rounds. With no limit on rounds it probes one edge at
// a time, which loses nothing. The cost is exponential in the edges, except on a star, which is
// solved by the recurrence of star.h at any size.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/pairing/graph.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

// The most edges that SolveExactly takes in a graph that is no star, with and without a round
// limit.
inline constexpr size_t kMostExactEdgesInRounds = 12;
inline constexpr size_t kMostExactEdges = 16;

struct ExactSolution {
  double value = 0;
  std::vector<EdgeId> round;  // The first; of those that are best, the one that wins most at once.
};

bool IsStar(const Graph& graph);

// Takes no notice of busy vertices. None if it was stopped.
std::optional<ExactSolution> SolveExactly(const Graph& graph, const StopToken& stop);

// Splits a graph into the parts that take next to no time to solve exactly, and the rest.
struct EasyParts {
  std::vector<std::vector<EdgeId>> easy;
  std::vector<EdgeId> rest;  // Ascending.
};
EasyParts FindEasyParts(const Graph& graph);

}  // namespace matchprobe::pairing
