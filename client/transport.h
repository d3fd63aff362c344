// Calls with their deadlines and retries. Internal to the client library.
#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <cstdint>
#include <memory>

#include "absl/functional/function_ref.h"
#include "client/client.h"
#include "matchprobe/v1/service.grpc.pb.h"
#include "status/macros.h"

namespace matchprobe::client {

// Which deadline a call gets.
enum class Effort : uint8_t { kQuick, kSolving, kEndless };

class Transport {
 public:
  using Stub = v1::MatchprobeService::Stub;

  Transport(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
      : channel_(channel), stub_(v1::MatchprobeService::NewStub(channel)), options_(options) {}

  // `attempt` must be safe to repeat.
  absl::Status Retry(Effort effort,
                     absl::FunctionRef<grpc::Status(Stub&, grpc::ClientContext&)> attempt) const;

  // Sends one request, and makes `whole` the merger of the replies, each of which `on_part` sees.
  absl::Status Merge(const std::string& path, Effort effort,
                     const google::protobuf::Message& request, google::protobuf::Message& whole,
                     absl::FunctionRef<void(const google::protobuf::Message&)> on_part) const;

 private:
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
  ClientOptions options_;
};

}  // namespace matchprobe::client
