// Calls with their deadlines and retries. Internal to the client library.
#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/client.h"
#include "matchprobe/v1/service.grpc.pb.h"
#include "status/macros.h"

namespace matchprobe::client {

// Which deadline a call gets.
enum class Effort : uint8_t { kQuick, kSolving, kEndless };

class Transport {
 public:
  using Channel = std::shared_ptr<grpc::Channel>;

  Transport(std::vector<Channel> channels, ClientOptions options)
      : channels_(std::move(channels)), options_(std::move(options)) {}

  // `attempt` must be safe to repeat.
  absl::Status Retry(
      Effort effort,
      absl::FunctionRef<grpc::Status(const Channel&, grpc::ClientContext&)> attempt) const;

  // Sends one request, and makes `whole` the merger of the replies, each of which `on_part` sees.
  absl::Status Merge(const std::string& path, Effort effort,
                     const google::protobuf::Message& request, google::protobuf::Message& whole,
                     absl::FunctionRef<void(const google::protobuf::Message&)> on_part) const;

 private:
  // The position of the channel to use: the first from `current_` on that connects soon, if any
  // does.
  size_t Choose(absl::Time deadline) const;

  std::vector<Channel> channels_;
  mutable std::atomic<size_t> current_ = 0;
  ClientOptions options_;
};

}  // namespace matchprobe::client
