#include "server/api/gate.h"

#include <grpcpp/server_context.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/time/clock.h"

namespace matchprobe::server {
namespace {

// Of the time to a deadline, what is kept back from solvers for the work that cannot be stopped.
absl::Duration Reserve(absl::Duration time_left) {
  return std::min(std::max(absl::Milliseconds(500), time_left * 0.3), time_left * 0.6);
}

// Only these errors are the server's own, and only they are sure to name no participant.
bool IsFault(const absl::Status& status) {
  return absl::IsInternal(status) || absl::IsDataLoss(status) ||
         ReasonOf(status) == reason::kStorageFailed.name;
}

grpc::Status ToGrpc(const absl::Status& status, grpc::ServerContext& context) {
  if (status.ok()) return grpc::Status::OK;
  if (const std::string reason = ReasonOf(status); !reason.empty()) {
    context.AddTrailingMetadata(kReasonKey, reason);
  }
  if (const std::string field = FieldOf(status); !field.empty()) {
    context.AddTrailingMetadata(kFieldKey, field);
  }
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}

absl::StatusOr<std::string> BearerToken(const grpc::ServerContext& context) {
  constexpr absl::string_view kScheme = "Bearer ";
  const auto [first, last] = context.client_metadata().equal_range("authorization");
  if (std::distance(first, last) == 1) {
    const absl::string_view value(first->second.data(), first->second.size());
    if (absl::StartsWithIgnoreCase(value, kScheme)) {
      return std::string(absl::StripAsciiWhitespace(value.substr(kScheme.size())));
    }
  }
  return Error(reason::kTokenMissing,
               "this server needs a token, as the metadata 'authorization: Bearer TOKEN'");
}

std::string CertificateName(const grpc::ServerContext& context) {
  const std::shared_ptr<const grpc::AuthContext> peer = context.auth_context();
  if (!peer) return "";
  for (const char* property : {"x509_common_name", "x509_subject_alternative_name"}) {
    const std::vector<grpc::string_ref> names = peer->FindPropertyValues(property);
    if (!names.empty()) return {names.front().data(), names.front().size()};
  }
  return "";
}

absl::Status CheckRoom(Lane lane, int active, const Limits& limits) {
  const auto index = static_cast<size_t>(lane);
  const int most = std::array{limits.max_calls, limits.max_streams, limits.max_uploads}[index];
  if (active <= most) return absl::OkStatus();
  return Error(reason::kServerBusy, "the server is at its limit of ", most, " ", kLanes[index],
               " at once; try again, or raise its --max-", kLanes[index]);
}

}  // namespace

absl::Status CallerLeft() { return Error(reason::kCallCancelled, "the caller has gone"); }

grpc::Status Gate::Serve(const Method& method, grpc::ServerContext& context,
                         absl::FunctionRef<absl::Status(const Call&)> handler) {
  const absl::Time start = absl::Now();
  const absl::Status status = Admit(method, context, handler);
  const absl::Duration time = absl::Now() - start;
  const std::string outcome = status.ok() ? "OK" : ReasonOf(status);
  if (IsFault(status)) spdlog::error("{}: {}", method.name, std::string(status.message()));
  spdlog::debug("{} {} in {:.1f} ms", method.name, outcome, absl::ToDoubleMilliseconds(time));
  observer_.OnCall(method.name, status, time);
  return ToGrpc(status, context);
}

absl::Status Gate::Admit(const Method& method, grpc::ServerContext& context,
                         absl::FunctionRef<absl::Status(const Call&)> handler) {
  ASSIGN_OR_RETURN(Caller caller, Authorize(method, context));
  std::atomic<int>& active = active_[static_cast<size_t>(method.lane)];
  const absl::Cleanup leave = [&] { --active; };
  RETURN_IF_ERROR(CheckRoom(method.lane, ++active, limits_));

  absl::Mutex context_mutex;
  const auto check_alive = [&] {
    if (is_stopping_) return Error(reason::kShuttingDown, "the server is stopping; try again");
    const absl::MutexLock lock(&context_mutex);
    // A token may be revoked in the middle of a watch.
    return context.IsCancelled() ? CallerLeft() : Authorize(method, context).status();
  };
  const absl::Time deadline = absl::FromChrono(context.deadline());
  const Registry pools(pools_, std::move(caller));
  return handler(
      {pools, solves_, limits_, check_alive, deadline - Reserve(deadline - absl::Now())});
}

absl::StatusOr<Caller> Gate::Authorize(const Method& method,
                                       const grpc::ServerContext& context) const {
  Caller caller;
  if (tokens_ != nullptr) {
    ASSIGN_OR_RETURN(const std::string secret, BearerToken(context));
    const std::optional<Token> token = tokens_->Find(secret);
    if (!token)
      return Error(reason::kTokenInvalid, "the token is unknown here, or has been revoked");
    caller = {token->owner, token->role, token->name};
  }
  if (caller.role < method.role) {
    return Error(reason::kRoleInsufficient, method.name, " needs the role ", NameOf(method.role),
                 ", and this token has the role ", NameOf(caller.role));
  }
  caller.certificate = CertificateName(context);
  return caller;
}

}  // namespace matchprobe::server
