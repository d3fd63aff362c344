#include "server/api/call.h"

#include <atomic>
#include <memory>

#include "absl/time/clock.h"

namespace matchprobe::server {

StopToken Call::MakeStopToken(double share) const {
  const absl::Time end = absl::Now() + (wrap_up - absl::Now()) * share;
  // Solvers poll far more often than it is worth asking gRPC.
  constexpr int64_t kCheckEveryNanos = 20'000'000;
  return StopToken([this, end, next_check = std::make_shared<std::atomic<int64_t>>(0)] {
    const int64_t now = absl::GetCurrentTimeNanos();
    if (absl::FromUnixNanos(now) >= end) return true;
    if (now < *next_check) return false;
    *next_check = now + kCheckEveryNanos;
    return !check_alive().ok();
  });
}

absl::Status CheckBatch(const Call& call, const char* field, int size) {
  if (size <= call.limits.max_batch) return absl::OkStatus();
  return At(field, Error(reason::kLimitExceeded, size, " entries are more than the ",
                         call.limits.max_batch, " that one call may have; send several calls"));
}

absl::Status CheckPoolSize(const Call& call, int64_t participants, int64_t pairs) {
  const auto check = [](const char* what, int64_t size, int limit) {
    if (size <= limit) return absl::OkStatus();
    return Error(reason::kLimitExceeded, "a pool on this server holds at most ", limit, " ", what,
                 "; split the pool, or raise the server's --max-", what);
  };
  RETURN_IF_ERROR(check("participants", participants, call.limits.max_participants));
  return check("pairs", pairs, call.limits.max_pairs);
}

}  // namespace matchprobe::server
