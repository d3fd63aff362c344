// Where one participant stands, and why.
#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

// In the latest round or, for a pool that has had none, in `plan`. `person` is an id or a name.
absl::StatusOr<v1::Explanation> Explain(const StoredPool& stored, const std::string& person,
                                        const v1::Plan* plan);

}  // namespace matchprobe::server
