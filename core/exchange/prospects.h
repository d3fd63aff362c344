// What the rounds to come would make of a pool, by a fluid model: a linear programme with a layer
// for each round. A route that is tried takes up its vertices in its own round, and in later ones
// as often as it goes ahead. It also takes a unit of its recipients' patience.
#pragma once

#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "core/exchange/terms.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

// The pool as the first of those rounds finds it.
struct Scenario {
  explicit Scenario(const Graph& graph);

  Terms terms;  // Expected weights, given the crossmatches so far.
  IdVector<VertexId, double> presence;
  IdVector<VertexId, std::optional<double>> patience;
};

// What a vertex is worth to later rounds.
struct Stake {
  double value = 0;     // For being unmatched.
  double patience = 0;  // For a unit of its patience.
  double bridge = 0;    // As a source, if it were to end a chain.
};

struct Prospects {
  IdVector<VertexId, Stake> stakes;
  // What later rounds would gain if the edge were known to pass.
  IdVector<EdgeId, double> lessons;
};

// There is a round for each of `quotas`, and those from `first_later` on count as later. Before
// each of those, the share `leave_rate` of everyone leaves.
absl::StatusOr<Prospects> Foresee(const Graph& graph, const Scenario& scenario,
                                  std::span<const Quotas> quotas, size_t first_later,
                                  double leave_rate, const StopToken& stop);

}  // namespace matchprobe::exchange
