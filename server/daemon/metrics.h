// Prometheus metrics, over plain HTTP at /metrics.
#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "server/address.h"
#include "server/observer.h"

namespace matchprobe::server {

// Serves them for as long as the observer lasts, and logs the address.
absl::StatusOr<std::shared_ptr<Observer>> ServeMetrics(const Address& address);

}  // namespace matchprobe::server
