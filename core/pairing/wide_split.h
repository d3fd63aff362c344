// Carries a split of a shortlist's edges over to a whole graph (derived).
//
// Each star of the shortlist has a threshold for an edge of chance p: the reward above which it
// would gain by putting that edge in some place of its list. An edge that was left off is split so
// that both its ends fall equally short of their thresholds, and then it mostly adds nothing. The
// stars are solved again with all their edges, so the bound holds however good that guess is.
#pragma once

#include "core/pairing/components.h"
#include "core/pairing/graph.h"
#include "core/pairing/split.h"

namespace matchprobe::pairing {

// `split` is of the shortlist's graph.
double BoundByWideSplit(const Graph& graph, const Subgraph& shortlist, Split split);

}  // namespace matchprobe::pairing
