// Binds each call of the API to its handler, and to the role that it needs.
#pragma once

#include <memory>

namespace grpc {
class Service;
}

namespace matchprobe::server {

class Gate;

// The gate must outlive the service.
std::unique_ptr<grpc::Service> MakeService(Gate& gate);

}  // namespace matchprobe::server
