// The shapes that calls take, each with its deadline and retries. Internal to the client library.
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
  template <typename Request, typename Response>
  using Unary = grpc::Status (Stub::*)(grpc::ClientContext*, const Request&, Response*);
  template <typename Request, typename Response>
  using Streaming = std::unique_ptr<grpc::ClientReader<Response>> (Stub::*)(grpc::ClientContext*,
                                                                            const Request&);

  Transport(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
      : channel_(channel), stub_(v1::MatchprobeService::NewStub(channel)), options_(options) {}

  // `attempt` must be safe to repeat.
  absl::Status Retry(Effort effort,
                     absl::FunctionRef<grpc::Status(Stub&, grpc::ClientContext&)> attempt) const;

  template <typename Request, typename Response>
  absl::StatusOr<Response> Call(Unary<Request, Response> method, const Request& request,
                                Effort effort = Effort::kQuick) const {
    Response reply;
    RETURN_IF_ERROR(Retry(effort, [&](Stub& stub, grpc::ClientContext& context) {
      return (stub.*method)(&context, request, &reply);
    }));
    return reply;
  }

  template <typename Request, typename Response>
  absl::StatusOr<Response> Write(Unary<Request, Response> method, Request request,
                                 Effort effort = Effort::kQuick) const {
    if (request.request_id().empty()) request.set_request_id(NewRequestId());
    return Call(method, request, effort);
  }

  template <typename Request, typename Response>
  absl::StatusOr<Response> List(Unary<Request, Response> method, Request request) const {
    constexpr int kPageSize = 10'000;
    if (request.page_size() == 0) request.set_page_size(kPageSize);
    Response whole;
    do {
      ASSIGN_OR_RETURN(const Response page, Call(method, request));
      whole.MergeFrom(page);
      request.set_page_token(page.next_page_token());
    } while (!request.page_token().empty());
    whole.clear_next_page_token();
    return whole;
  }

  // Reads a streamed answer, and shows each part to `on_part`.
  template <typename Request, typename Response>
  absl::StatusOr<Response> Merge(Streaming<Request, Response> method, const Request& request,
                                 const auto& on_part) const {
    Response whole;
    RETURN_IF_ERROR(Retry(Effort::kSolving, [&](Stub& stub, grpc::ClientContext& context) {
      whole.Clear();
      const auto reader = (stub.*method)(&context, request);
      for (Response part; reader->Read(&part);) {
        on_part(part);
        whole.MergeFrom(part);
      }
      return reader->Finish();
    }));
    return whole;
  }

  absl::StatusOr<bool> IsServing() const;

 private:
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
  ClientOptions options_;
};

}  // namespace matchprobe::client
