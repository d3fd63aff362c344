// Where one participant stands, and why.
#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

// In the latest round or, for a pool that has had none, in `plan`. `person` is an id or a name.
absl::StatusOr<v1::Explanation> Explain(const StoredPool& stored, const std::string& person,
                                        int round, const v1::Plan* plan);

// Explain leaves an empty exclusion where one is called for. This sums it up, once it is filled in.
std::string Describe(const v1::Exclusion& exclusion);

}  // namespace matchprobe::server
