// Keeps anyone with a possible partner from sitting out more than so many rounds running.
//
// Someone is *due* if to sit out again would pass the limit. Those who will be due in the next few
// rounds are placed in them backwards, as late and as many as partners and tables allow, and
// whoever is left over is *pressed*. The round is then the matching that seats the most of the due,
// those who have waited longest first; then the most of the pressed; and then is best by the
// strategy.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/pairing/position.h"

namespace matchprobe::pairing {

// The round to have in place of `proposed`, which is the best by `scores` if there are any.
std::vector<PairId> MakeFair(const Position& position, std::vector<PairId> proposed,
                             const IdVector<EdgeId, double>& scores, std::optional<int> max_probes);

// The ids of the due who have a possible partner, and no probe in `round`. One who is still waiting
// counts as having a partner if they were in `planned`, the round before probes had to be dropped.
std::vector<std::string> FindUnserved(const Position& position, const std::vector<PairId>& round,
                                      const std::vector<PairId>& planned = {});

}  // namespace matchprobe::pairing
