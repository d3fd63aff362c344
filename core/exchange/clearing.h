// The best round for an objective: disjoint cycles and chains of the greatest worth, within the
// quotas, that serve as many required recipients as any round can.
//
// 1. Column generation solves the linear programme, whose value z bounds every round.
// 2. A dive finds a round of some worth x. On most pools x = z, which proves it the best.
// 3. A better round has only routes whose reduced cost is above x - z. Those are listed, and Cbc
//    finds the best round among them. If they are too many, a better x may shorten the list. Cbc
//    looks for one among a few of them or, in a large pool, belief propagation among many.
//
// With caps above three, 1 and 2 are first done for caps of three. So if time runs out among the
// long routes, the round is still a good one.
//
// With cycles of two and no chains, a maximum-weight matching takes the place of 2 and 3. Each step
// has a limit on its work, and if one runs into it, the gap that is left is stated.
#pragma once

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/exchange/terms.h"
#include "core/proofs.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

struct Clearing {
  std::vector<Route> routes;  // In order of their first vertices.
  // These bound the rounds that serve as many required recipients.
  Optimality optimality;
  double lp_bound = 0;
};

enum class Required : uint8_t { kServed, kIgnored };

absl::StatusOr<Clearing> Clear(const Graph& graph, const Terms& terms, Quotas quotas,
                               const StopToken& stop, Required required = Required::kServed);

}  // namespace matchprobe::exchange
