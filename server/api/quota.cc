#include "server/api/quota.h"

namespace matchprobe::server {

Quota::Place Quota::TryTake(const Claimant& claimant) {
  const absl::MutexLock lock(&mutex_);
  int& held = held_[claimant.owner];
  if (!claimant.MayTake(held, most_ - taken_)) return nullptr;
  ++held;
  ++taken_;
  return {this, [owner = claimant.owner](Quota* quota) {
            const absl::MutexLock lock(&quota->mutex_);
            --quota->held_[owner];
            --quota->taken_;
          }};
}

int Quota::taken() const {
  const absl::MutexLock lock(&mutex_);
  return taken_;
}

}  // namespace matchprobe::server
