#pragma once

#include <string>

#include "client/cli/roster.h"
#include "client/cli/round_view.h"

namespace matchprobe::cli::html {

// A round on paper, with boxes to tick. Guests may see it, so it has no probabilities, weights or
// reasons.
std::string PrintedSheet(const v1::Pool& pool, const RoundView& view, const Roster& roster);

}  // namespace matchprobe::cli::html
