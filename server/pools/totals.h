// What all the pools in a store add up to. It reads their summaries and loads none, so every
// replica gives the same figures.
#pragma once

#include "server/observer.h"
#include "server/store/store.h"

namespace matchprobe::server {

// Passes over pools that are damaged.
absl::StatusOr<TotalsByKind> AddUpPools(Store& store);

}  // namespace matchprobe::server
