// A pool's rounds as people see them.
#pragma once

#include <vector>

#include "matchprobe/v1/view.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

// Of a round that the pool has had. For 0 it has only the pool and its participants, if any.
v1::RoundSheet MakeSheet(const StoredPool& stored, int round);

// In all, after each round so far.
std::vector<double> WeightByRound(const AnyPool& pool);

}  // namespace matchprobe::server
