// The server's own limit on the length of ids, which may be below that of core/.
#pragma once

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "server/limits.h"

namespace matchprobe::server {

// Checks the ids that a request brings into being. Those that a pool has already stay usable.
absl::Status CheckIdLengths(const google::protobuf::Message& request, const Limits& limits);

}  // namespace matchprobe::server
