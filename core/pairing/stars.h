// The star relaxation. Seen from one participant, any strategy is a strategy for their star alone.
// So under any split (split.h), the sum of the stars' values, plus m k C for the price, bounds
// every adaptive strategy. A step costs O(sum of degree times patience).
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "core/pairing/graph.h"
#include "core/pairing/split.h"
#include "core/pairing/star.h"

namespace matchprobe::pairing {

// The patience with which v plays its star. None if it cannot run out before the edges do.
std::optional<int> StarPatience(const Graph& graph, VertexId v);

class Stars {
 public:
  // The graph must outlive the stars.
  explicit Stars(const Graph& graph);

  // Returns a proven bound.
  double Solve();
  // Moves the split against the disagreements of the last Solve.
  void Step(double size, double momentum);

  const Split& split() const& { return split_; }
  Split split() && { return std::move(split_); }
  // The cells that one Solve fills.
  size_t work() const { return work_; }

 private:
  const Graph& graph_;
  Split split_;

  IdVector<EndId, double> rates_;  // The chance that the end probes its edge.
  IdVector<EdgeId, double> velocities_;
  size_t work_ = 0;
};

}  // namespace matchprobe::pairing
