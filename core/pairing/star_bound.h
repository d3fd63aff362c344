// The tightest bound that we prove on a graph: the exact value of its easy parts, and for the rest
// the best split of stars.h and timed_stars.h that a fixed amount of work finds.
#pragma once

#include "core/pairing/components.h"
#include "core/pairing/graph.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

// Holds however early it is stopped.
double StarBound(const Graph& graph, const StopToken& stop);

// The same for a large graph. The split is worked out on the shortlist, and then carried over.
double StarBound(const Graph& graph, const Subgraph& shortlist, const StopToken& stop);

}  // namespace matchprobe::pairing
