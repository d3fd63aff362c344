#include "server/store/postgres_connections.h"

#include "status/macros.h"

namespace matchprobe::server {

absl::StatusOr<PostgresConnections::Loan> PostgresConnections::Borrow(Use use,
                                                                      absl::Duration patience) {
  absl::ReleasableMutexLock lock(&mutex_);
  int& free = free_[static_cast<size_t>(use)];
  mutex_.Await(absl::Condition(+[](int* count) { return *count > 0; }, &free));
  --free;
  absl::StatusOr<std::unique_ptr<Postgres>> postgres;
  for (; !idle_.empty() && !postgres.ok(); idle_.pop_back()) {
    if (idle_.back()->IsReady()) postgres = std::move(idle_.back());
  }
  lock.Release();

  if (!postgres.ok()) postgres = Connect(patience);
  if (!postgres.ok()) {
    TakeBack(use, nullptr);
    return postgres.status();
  }
  (*postgres)->set_patience(patience);
  return Loan(postgres->release(),
              [this, use](Postgres* lent) { TakeBack(use, std::unique_ptr<Postgres>(lent)); });
}

absl::StatusOr<std::unique_ptr<Postgres>> PostgresConnections::Connect(
    absl::Duration patience) const {
  ASSIGN_OR_RETURN(Postgres postgres, Postgres::Connect(url_));
  postgres.set_patience(patience);
  if (postgres.has_own_session()) RETURN_IF_ERROR(postgres.Script(setup_));
  return std::make_unique<Postgres>(std::move(postgres));
}

void PostgresConnections::TakeBack(Use use, std::unique_ptr<Postgres> postgres) {
  const absl::MutexLock lock(&mutex_);
  ++free_[static_cast<size_t>(use)];
  if (!postgres) return;
  if (postgres->is_read_only()) {
    // Another host may have become the primary, and only a new connection looks for it.
    idle_.clear();
  } else {
    idle_.push_back(std::move(postgres));
  }
}

}  // namespace matchprobe::server
