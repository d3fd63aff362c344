// An exchange pool's cycles, chains and groups in the API's terms.
#pragma once

#include "core/exchange/pool.h"
#include "matchprobe/v1/probe.pb.h"
#include "proto/lists.h"

namespace matchprobe::server {

// Issued or not. Without its name and id.
v1::Probe DescribeProbe(const exchange::Pool& pool, const exchange::Probe& probe);

// With only what the pool needs to know of them.
List<v1::Alternative> ToProto(const std::vector<exchange::Alternative>& alternatives);
std::vector<exchange::Alternative> FromProto(const List<v1::Alternative>& messages);

}  // namespace matchprobe::server
