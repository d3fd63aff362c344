// An exchange pool at a moment of decision, with the facts that strategies and bounds share.
// Thread-safe. The pool and the token must outlive the position, and the pool must not change while
// it is in use.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/clearing.h"
#include "core/exchange/graph.h"
#include "core/lazy.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

class Position {
 public:
  Position(const Pool& pool, const StopToken& stop) : pool_(pool), stop_(stop) {}

  const Pool& pool() const { return pool_; }
  const StopToken& stop() const { return stop_; }

  const Graph& graph() const {
    return graph_.Get([this] { return RemainingGraph(pool_); });
  }
  // The round of most expected weight, within the pool's own quotas.
  const absl::StatusOr<Clearing>& best_round() const {
    return best_round_.Get(
        [this] { return Clear(graph(), ExpectedWeights(graph()), QuotasOf(pool_), stop_); });
  }

 private:
  const Pool& pool_;
  const StopToken& stop_;
  Lazy<Graph> graph_;
  Lazy<absl::StatusOr<Clearing>> best_round_;
};

}  // namespace matchprobe::exchange
