// How a pool differs from an export that it is to be brought in line with.
#pragma once

#include "matchprobe/v1/sync.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

// The change that takes the pool there. `target` is sound, and of the pool's kind. This fills all
// of the reply that follows from the pool as it is.
v1::PoolSynced FindDifferences(const StoredPool& stored, const v1::Contents& target,
                               v1::SyncPoolResponse& reply);

// Adds what shows only once the change has been tried: the arcs of the screen, and the probes that
// it touches.
void AddConsequences(const AnyPool& before, const AnyPool& after, const v1::Event& event,
                     v1::SyncPoolResponse& reply);

}  // namespace matchprobe::server
