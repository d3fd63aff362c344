#include "client/transport.h"

#include <grpcpp/channel.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"
#include "absl/time/clock.h"
#include "status/reason.h"

namespace matchprobe::client {
namespace {

using google::protobuf::Message;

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

size_t Transport::Choose(absl::Time deadline) const {
  const size_t first = current_;
  if (channels_.size() == 1) return first;
  // A host that is down may not answer at all, and gRPC would wait 20 seconds for it.
  constexpr absl::Duration kConnectWithin = absl::Seconds(2);
  for (size_t i = 0; i < channels_.size(); ++i) {
    const size_t position = (first + i) % channels_.size();
    grpc::Channel& channel = *channels_[position];
    const auto end = absl::ToChronoTime(std::min(deadline, absl::Now() + kConnectWithin));
    grpc_connectivity_state state = channel.GetState(/*try_to_connect=*/true);
    while ((state == GRPC_CHANNEL_IDLE || state == GRPC_CHANNEL_CONNECTING) &&
           channel.WaitForStateChange(state, end))
      state = channel.GetState(/*try_to_connect=*/true);
    if (state == GRPC_CHANNEL_READY) return current_ = position;
  }
  return first;
}

absl::Status Transport::Retry(
    Effort effort,
    absl::FunctionRef<grpc::Status(const Channel&, grpc::ClientContext&)> attempt) const {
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
    const size_t position = Choose(deadline);
    absl::Status status = FromGrpc(attempt(channels_[position], context), context);
    if (absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status))
      current_ = (position + 1) % channels_.size();

    // A watch that has run for a while before it broke is given the whole time again.
    const absl::Time now = absl::Now();
    if (effort == Effort::kEndless && now - start > kLongestPause) give_up = absl::InfiniteFuture();
    give_up = std::min({give_up, now + options_.retry_for, deadline});
    if (!MayPass(status) || now + pause >= give_up) return status;
    // Unless somebody waits on it, a channel works at reconnecting only once in five seconds.
    if (ReasonOf(status).empty())
      channels_[current_]->WaitForConnected(absl::ToChronoTime(now + pause));
    absl::SleepFor(now + pause - absl::Now());
  }
}

absl::Status Transport::Merge(const std::string& path, Effort effort, const Message& request,
                              Message& whole,
                              absl::FunctionRef<void(const Message&)> on_part) const {
  // On the wire, one reply is a stream of one. This is what a generated stub does for a stream.
  const grpc::internal::RpcMethod method(path.c_str(), grpc::internal::RpcMethod::SERVER_STREAMING);
  const std::unique_ptr<Message> part(whole.New());
  return Retry(effort, [&](const Channel& channel, grpc::ClientContext& context) {
    const std::unique_ptr<grpc::ClientReader<Message>> reader(
        grpc::internal::ClientReaderFactory<Message>::Create(channel.get(), method, &context,
                                                             request));
    whole.Clear();
    for (bool is_first = true; reader->Read(part.get()); is_first = false) {
      on_part(*part);
      is_first ? whole.GetReflection()->Swap(&whole, part.get()) : whole.MergeFrom(*part);
    }
    return reader->Finish();
  });
}

}  // namespace matchprobe::client
