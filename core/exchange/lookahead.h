// The objective of the default strategy: a route's expected weight, less what it takes from later
// rounds, plus what its crossmatches teach.
//
// Later rounds are priced by a fluid model, a linear programme with a layer for each round. A route
// that is tried takes up its vertices in its own round, and in later ones as often as it goes
// ahead. The prices of a vertex's later rows add up to its value in the rounds to come, which is
// charged when it is matched now. So those who are easy to match later wait, and scarce donors are
// risked on long routes while there is time for another try.
//
// An arc that passes, in an exchange that fails, makes later routes through it likelier. What that
// is worth is read off the same prices.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/terms.h"
#include "core/stop_token.h"

namespace matchprobe::exchange {

struct Outlook {
  int rounds = 2;  // This one included.
  Quotas now;
  Quotas later;
  bool keeps_bridge_donors = false;
};

absl::StatusOr<Terms> LookAhead(const Graph& graph, const Outlook& outlook, const StopToken& stop);

}  // namespace matchprobe::exchange
