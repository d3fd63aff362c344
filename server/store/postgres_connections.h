// The connections to PostgreSQL that a server keeps, each lent to one thread at a time.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/synchronization/mutex.h"
#include "server/store/postgres.h"

namespace matchprobe::server {

// Thread-safe.
class PostgresConnections {
 public:
  // Each has a limit of its own, because whoever has reserved a pool must still be able to read and
  // write.
  enum class Use : uint8_t { kWrite, kRead, kReserve };
  // This object must outlive it.
  using Loan = std::shared_ptr<Postgres>;

  // `setup` is run on each connection that has a session of its own.
  PostgresConnections(std::string url, std::string setup)
      : url_(std::move(url)), setup_(std::move(setup)) {}

  // Waits while all are lent for that use. `patience` is how long the database may be silent.
  absl::StatusOr<Loan> Borrow(Use use, absl::Duration patience);

 private:
  absl::StatusOr<std::unique_ptr<Postgres>> Connect(absl::Duration patience) const;
  void TakeBack(Use use, std::unique_ptr<Postgres> postgres);

  const std::string url_;
  const std::string setup_;
  absl::Mutex mutex_;
  std::array<int, 3> free_ = {2, 6, 8};  // By use.
  std::vector<std::unique_ptr<Postgres>> idle_;
};

}  // namespace matchprobe::server
