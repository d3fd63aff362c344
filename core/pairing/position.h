// A pool at a moment of decision, with the facts that strategies and bounds share. Each is computed
// when first asked for, and once. Thread-safe. The pool and the token must outlive the position,
// and the pool must not change while it is in use.
#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "core/lazy.h"
#include "core/pairing/graph.h"
#include "core/pairing/relaxation.h"
#include "core/pairing/shortlist.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

class Position {
 public:
  Position(const Pool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  const Pool& pool() const { return pool_; }
  const StopToken& stop() const { return stop_; }

  const Graph& graph() const {
    return graph_.Get([this] { return RemainingGraph(pool_); });
  }
  const std::optional<Sides>& sides() const {
    return sides_.Get([this] { return FindSides(graph()); });
  }
  // Exact for a small graph, and otherwise within the pool's `lp_gap`.
  const absl::StatusOr<Relaxation>& relaxation() const;
  // None for a graph that is small enough to take whole.
  const std::optional<Subgraph>& shortlist() const;

 private:
  const absl::StatusOr<Relaxation>& AtDefaultGap() const;

  const Pool& pool_;
  const StopToken& stop_;
  Lazy<Graph> graph_;
  Lazy<std::optional<Sides>> sides_;
  Lazy<absl::StatusOr<Relaxation>> at_own_gap_;
  Lazy<absl::StatusOr<Relaxation>> at_default_gap_;
  Lazy<std::optional<Subgraph>> shortlist_;
};

}  // namespace matchprobe::pairing
