#include "server/api/solves.h"

#include <algorithm>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

Solves::Solves(const Limits& limits)
    : most_(limits.max_solves), studies_(std::max(1, limits.max_calls / 2)) {}

absl::StatusOr<Solves::Slot> Solves::Await(Purpose purpose, const Claimant& claimant,
                                           absl::FunctionRef<absl::Status()> may_wait) {
  const Quota::Place place = purpose == Purpose::kStudy ? studies_.TryTake(claimant) : nullptr;
  if (purpose == Purpose::kStudy && !place) {
    return Error(reason::kServerBusy, "too many plans and simulations are waiting; try again, or ",
                 "raise the server's --max-calls");
  }
  absl::ReleasableMutexLock lock(&mutex_);
  const auto solve = waiting_.insert(waiting_.end(), {purpose, claimant});
  StartWhatMayRun();
  lock.Release();
  Slot slot(this, [solve, place](Solves* solves) {
    const absl::MutexLock lock(&solves->mutex_);
    (solve->is_running ? solves->running_ : solves->waiting_).erase(solve);
    solves->StartWhatMayRun();
  });

  constexpr absl::Duration kPollInterval = absl::Milliseconds(50);
  while (true) {
    const bool runs =
        mutex_.LockWhenWithTimeout(absl::Condition(&solve->is_running), kPollInterval);
    mutex_.Unlock();
    if (runs) return slot;
    RETURN_IF_ERROR(may_wait());
  }
}

void Solves::GiveWayToRounds(absl::Duration longest) {
  mutex_.LockWhenWithTimeout(absl::Condition(this, &Solves::HasNoRound), longest);
  mutex_.Unlock();
}

bool Solves::MayRun(const Solve& solve) const {
  int held = 0;
  int free = most_;
  for (const Solve& other : running_) {
    if (solve.purpose == Purpose::kRound && other.purpose == Purpose::kStudy) continue;
    --free;
    if (other.claimant.owner == solve.claimant.owner) ++held;
  }
  return solve.claimant.MayTake(held, free);
}

void Solves::StartWhatMayRun() {
  for (const Purpose purpose : {Purpose::kRound, Purpose::kStudy}) {
    for (auto next = waiting_.begin(); next != waiting_.end();) {
      const auto solve = next++;
      if (solve->purpose != purpose || !MayRun(*solve)) continue;
      solve->is_running = true;
      running_.splice(running_.end(), waiting_, solve);
    }
  }
}

bool Solves::HasNoRound() const {
  return std::ranges::count(running_, Purpose::kRound, &Solve::purpose) == 0;
}

}  // namespace matchprobe::server
