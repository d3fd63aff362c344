#pragma once

#include <string>

#include "formats/words/pool_kind.h"
#include "formats/words/roster.h"
#include "matchprobe/v1/round.pb.h"

namespace matchprobe::formats::html {

// A card for each probe: a pair, a cycle, a chain, an item or an offer.
std::string DrawRound(const List<v1::Probe>& probes, const Roster& roster);

// A section on who sits out and why. Empty if nobody does.
std::string SitOutList(const List<v1::SitOut>& sit_outs, const Roster& roster,
                       const PoolKind& kind);

}  // namespace matchprobe::formats::html
