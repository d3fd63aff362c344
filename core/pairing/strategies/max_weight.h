// What operators do today: each round, a maximum-weight matching on p w. It has no proven ratio.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/pairing/strategy.h"

namespace matchprobe::pairing {

// The round of ready edges with the highest total score, ascending. It takes no score of 0 or less.
std::vector<EdgeId> BestRound(const Graph& graph, std::optional<int> max_probes,
                              absl::FunctionRef<double(EdgeId)> score,
                              const StopToken& stop = StopToken());

// p w.
IdVector<EdgeId, double> WorthAtOnce(const Graph& graph);

absl::StatusOr<Proposal> MaxWeight(const Turn& turn);

}  // namespace matchprobe::pairing
