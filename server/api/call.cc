#include "server/api/call.h"

#include <algorithm>
#include <atomic>
#include <memory>

#include "absl/time/clock.h"

namespace matchprobe::server {

absl::StatusOr<Solves::Slot> Call::AwaitSlot() const {
  return solves.Await([this] {
    if (absl::Now() < wrap_up) return check_alive();
    return Error(reason::kOutOfTime, "the server was busy with other solves until the deadline; ",
                 "allow more time, or raise its --max-solves from ", limits.max_solves);
  });
}

StopToken Call::MakeStopToken() const {
  // Solvers poll far more often than it is worth asking gRPC.
  constexpr int64_t kCheckEveryNanos = 20'000'000;
  return StopToken(StopToken::IsSpent(
      [this, start = absl::Now(), next_check = std::make_shared<std::atomic<int64_t>>(0),
       is_dead = std::make_shared<std::atomic<bool>>(false)](double share) {
        const int64_t now = absl::GetCurrentTimeNanos();
        if (absl::FromUnixNanos(now) >= start + (wrap_up - start) * share) return true;
        if (now >= *next_check) {
          *next_check = now + kCheckEveryNanos;
          if (!check_alive().ok()) *is_dead = true;
        }
        return is_dead->load();
      }));
}

absl::Status RetryWhileBusy(absl::FunctionRef<absl::Status()> attempt) {
  constexpr int kAttempts = 4;
  for (int count = 1;; ++count) {
    absl::Status status = attempt();
    if (count == kAttempts || ReasonOf(status) != reason::kPoolBusy.name) return status;
  }
}

absl::Status CheckBatch(const Call& call, const char* field, int size) {
  if (size <= call.limits.max_batch) return absl::OkStatus();
  return At(field, Error(reason::kLimitExceeded, size, " entries are more than the ",
                         call.limits.max_batch,
                         " that the server's --max-batch allows; send several calls"));
}

absl::Status CheckBatch(const Call& call, const v1::Contents& contents) {
  const Size size = SizeOf(contents);
  const bool has_items = contents.has_market() || contents.has_packing();
  RETURN_IF_ERROR(CheckBatch(call, has_items ? "contents" : "participants",
                             static_cast<int>(size.participants)));
  return CheckBatch(call, has_items ? "contents" : "pairs", static_cast<int>(size.pairs));
}

absl::Status CheckPoolSize(const Call& call, const v1::Progress& progress, Size more) {
  const auto check = [](const char* what, int64_t size, int limit) {
    if (size <= limit) return absl::OkStatus();
    return Error(reason::kLimitExceeded, "a pool on this server holds at most ", limit, " ", what,
                 "; split the pool, or raise the server's --max-", what);
  };
  const int people = std::max({progress.participant_count(), progress.exchange().donor_count(),
                               progress.market().item_count(), progress.market().buyer_type_count(),
                               progress.packing().resource_count()});
  RETURN_IF_ERROR(check("participants", people + more.participants, call.limits.max_participants));
  return check("pairs", progress.pair_count() + more.pairs, call.limits.max_pairs);
}

}  // namespace matchprobe::server
