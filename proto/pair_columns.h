// Pairs in columns, which a large pool is sent and stored as.
#pragma once

#include "matchprobe/v1/contents.pb.h"

namespace matchprobe {

// The pair at this position of columns that are sound.
v1::PairEntry PairAt(const v1::PairColumns& columns, int position);

// Moves the pairs of `pair_columns`, which must be sound, to the end of `pairs`.
void SpellOutPairs(v1::PairingContents& contents);

}  // namespace matchprobe
