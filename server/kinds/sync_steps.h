// A sync is one event, which a pool applies as a series of ordinary ones.
#pragma once

#include <vector>

#include "matchprobe/v1/history.pb.h"

namespace matchprobe::server {

std::vector<v1::Event> StepsOf(const v1::PoolSynced& sync);

}  // namespace matchprobe::server
