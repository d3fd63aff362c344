// Lists cycles and chains, where they are few enough for that.
#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/exchange/terms.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

// Ascending.
using Members = absl::InlinedVector<VertexId, 4>;
Members MembersOf(const Graph& graph, const Route& route);

// Every route within the caps. None if there are more than `most`, or it takes too long to tell.
std::optional<std::vector<Route>> ListRoutes(const Graph& graph, size_t most,
                                             const StopToken& stop);

// Those among a few vertices.
std::vector<Route> RoutesAmong(const Graph& graph, const Members& members);

}  // namespace matchprobe::exchange
