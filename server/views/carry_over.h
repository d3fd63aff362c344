// What a later dating pool takes over from an earlier pool, under the ids that guests have in it.
#pragma once

#include "absl/status/statusor.h"
#include "matchprobe/v1/dating.pb.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

absl::StatusOr<v1::CarryOverResponse> CarryOverFrom(const StoredPool& earlier,
                                                    const v1::CarryOverRequest& request);

}  // namespace matchprobe::server
