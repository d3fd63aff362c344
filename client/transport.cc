#include "client/transport.h"

#include <google/protobuf/empty.pb.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"
#include "absl/time/clock.h"
#include "status/reason.h"

namespace matchprobe::client {
namespace {

constexpr absl::Duration kFirstPause = absl::Milliseconds(50);
constexpr absl::Duration kLongestPause = absl::Milliseconds(500);

absl::Status FromGrpc(const grpc::Status& result, const grpc::ClientContext& context) {
  absl::Status status(static_cast<absl::StatusCode>(result.error_code()), result.error_message());
  for (const auto& [key, value] : context.GetServerTrailingMetadata()) {
    if (key == kReasonKey || key == kFieldKey) {
      status.SetPayload({key.data(), key.size()}, absl::Cord({value.data(), value.size()}));
    }
  }
  return status;
}

// We cancel no call that we want an answer to, so CANCELLED is from a server or proxy that stops.
bool MayPass(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) ||
         ReasonOf(status) == reason::kPoolBusy.name || ReasonOf(status) == reason::kServerBusy.name;
}

}  // namespace

absl::Status Transport::Retry(
    Effort effort, absl::FunctionRef<grpc::Status(Stub&, grpc::ClientContext&)> attempt) const {
  // gRPC would abort on any other character.
  if (!std::ranges::all_of(options_.token, absl::ascii_isgraph)) {
    return Error(reason::kTokenInvalid, "the token has a space, or a character that no token has");
  }
  const absl::Time deadline =
      effort == Effort::kEndless
          ? absl::InfiniteFuture()
          : absl::Now() + (effort == Effort::kQuick ? options_.timeout : options_.solve_timeout);
  absl::Time give_up = absl::InfiniteFuture();
  for (absl::Duration pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    grpc::ClientContext context;
    context.set_deadline(absl::ToChronoTime(deadline));
    if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
    const absl::Time start = absl::Now();
    absl::Status status = FromGrpc(attempt(*stub_, context), context);

    // A watch that has run for a while before it broke is given the whole time again.
    const absl::Time now = absl::Now();
    if (effort == Effort::kEndless && now - start > kLongestPause) give_up = absl::InfiniteFuture();
    give_up = std::min({give_up, now + options_.retry_for, deadline});
    if (!MayPass(status) || now + pause >= give_up) return status;
    // Unless somebody waits on it, a channel works at reconnecting only once in five seconds.
    if (ReasonOf(status).empty()) channel_->WaitForConnected(absl::ToChronoTime(now + pause));
    absl::SleepFor(now + pause - absl::Now());
  }
}

absl::StatusOr<bool> Transport::IsServing() const {
  // On the wire, these are the messages of grpc.health.v1, which gRPC keeps to itself.
  const google::protobuf::Empty request;
  google::protobuf::Int32Value reply;
  constexpr int kServing = 1;
  grpc::TemplatedGenericStub<google::protobuf::Empty, google::protobuf::Int32Value> health(
      channel_);
  RETURN_IF_ERROR(Retry(Effort::kQuick, [&](Stub& /*stub*/, grpc::ClientContext& context) {
    grpc::CompletionQueue queue;
    const auto call =
        health.PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check", request, &queue);
    call->StartCall();
    grpc::Status status;
    call->Finish(&reply, &status, &status);
    void* tag = nullptr;
    queue.Shutdown();
    for (bool ok = false; queue.Next(&tag, &ok);) {
    }
    return status;
  }));
  return reply.value() == kServing;
}

}  // namespace matchprobe::client
