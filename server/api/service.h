// Binds the handlers to gRPC: deadlines, cancellation, statuses and the log of calls.
#pragma once

#include <atomic>
#include <memory>

#include "server/limits.h"

namespace grpc {
class Service;
}

namespace matchprobe::server {

class Registry;

// The arguments must outlive the service. Once `stopping` is set, long calls end.
std::unique_ptr<grpc::Service> MakeService(Registry& pools, const Limits& limits,
                                           const std::atomic<bool>& stopping);

}  // namespace matchprobe::server
