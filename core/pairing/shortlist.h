// The edges of a large graph that are worth a close look (derived). Someone with forty candidates
// and the patience for three will try only a few of the best, and LP1's prices tell which those
// are.
#pragma once

#include "core/pairing/components.h"
#include "core/pairing/graph.h"
#include "core/pairing/relaxation.h"

namespace matchprobe::pairing {

// Keeps every vertex, under its own id. `relaxation` must have prices.
Subgraph Shortlist(const Graph& graph, const Relaxation& relaxation);

}  // namespace matchprobe::pairing
