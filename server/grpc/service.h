// Serves the table of methods over gRPC.
#pragma once

#include <grpcpp/impl/service_type.h>

#include <atomic>
#include <list>
#include <string>

namespace matchprobe::server {

class Gate;

class GrpcService final : public grpc::Service {
 public:
  // The gate must outlive the service.
  explicit GrpcService(Gate& gate);

  // Whether every call has had its status sent.
  bool is_idle() const { return open_calls_ == 0; }

 private:
  std::list<std::string> paths_;  // gRPC keeps pointers to these.
  std::atomic<int> open_calls_ = 0;
};

}  // namespace matchprobe::server
