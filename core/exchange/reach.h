// Which exchanges could hold one recipient.
#pragma once

#include "core/exchange/changes.h"
#include "core/exchange/graph.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

// The arcs into them that lie on some cycle or chain within the caps.
std::vector<ArcId> UsableArcs(const Graph& graph, ParticipantId recipient);

// Up to `count` cycles and chains that hold them, those of most expected weight first.
std::vector<Exchange> ExchangesWith(const Graph& graph, ParticipantId recipient, size_t count,
                                    const StopToken& stop);

}  // namespace matchprobe::exchange
