#pragma once

#include <string>

#include "client/cli/roster.h"

namespace matchprobe::cli::html {

// A card for each probe: a pair, a cycle, a chain, an item or an offer.
std::string DrawRound(const List<v1::Probe>& probes, const Roster& roster);

}  // namespace matchprobe::cli::html
