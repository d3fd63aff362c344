// Edge colouring: splits a set of edges of largest degree D into matchings, one for each round.
//
// Two-sided edges take D colours (Konig) and any others D + 1 (Misra and Gries). Both rest on one
// move, swapping two colours along an alternating path, which also moves edges from a full round
// to a short one. O(n) for each edge at worst, and far less in practice.
#pragma once

#include <span>

#include "core/pairing/graph.h"
#include "core/random.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

// Matchings within the graph's limits, none empty and each ascending.
//
// With k rounds of C probes, `edges` must have D <= k and number at most k C. If they take k + 1
// colours, the lightest is dropped, which loses at most 1 / (k + 1) of their expected weight.
Matchings ColorIntoRounds(const Graph& graph, std::span<const EdgeId> edges, bool two_sided);

// All the edges of any graph, in at most `rounds` matchings within its limit on probes, or none if
// a random search of bounded length finds no way. It cannot fail if the probes suffice, and either
// `rounds` exceeds D or `start`, the matchings to begin from, is such a colouring already.
std::optional<Matchings> ColorWithin(const Graph& graph, const Matchings& start, int rounds,
                                     Rng& rng, const StopToken& stop);

}  // namespace matchprobe::pairing
