#include "client/transport.h"

#include <algorithm>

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

bool MayPass(const absl::Status& status) {
  return absl::IsUnavailable(status) || ReasonOf(status) == reason::kPoolBusy.name;
}

}  // namespace

absl::Status Transport::Retry(
    Effort effort, absl::FunctionRef<grpc::Status(Stub&, grpc::ClientContext&)> attempt) const {
  const absl::Time deadline =
      effort == Effort::kEndless
          ? absl::InfiniteFuture()
          : absl::Now() + (effort == Effort::kQuick ? options_.timeout : options_.solve_timeout);
  absl::Time give_up = absl::InfiniteFuture();
  for (absl::Duration pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    grpc::ClientContext context;
    context.set_deadline(absl::ToChronoTime(deadline));
    const absl::Time start = absl::Now();
    absl::Status status = FromGrpc(attempt(*stub_, context), context);

    // A watch that has run for a while before it broke is given the whole time again.
    const absl::Time now = absl::Now();
    if (effort == Effort::kEndless && now - start > kLongestPause) give_up = absl::InfiniteFuture();
    give_up = std::min({give_up, now + options_.retry_for, deadline});
    if (!MayPass(status) || now + pause >= give_up) return status;
    absl::SleepFor(pause);
  }
}

}  // namespace matchprobe::client
