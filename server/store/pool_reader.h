// One pool's rows, as they are at one moment, checked against their checksums.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/store/database.h"

namespace matchprobe::server {

// Where a pool is. The revision alone would not tell it from a namesake that took its place.
struct Head {
  bool operator==(const Head&) const = default;

  int64_t revision = 0;  // 0 if there is no such pool.
  int64_t checksum = 0;  // Of its summary.
};

// The proof that a request was served.
struct Receipt {
  std::string request_id;
  std::string digest;
  std::string reply;
};

int64_t Checksum(std::string_view bytes);
// The bytes of a row that starts with bytes and their checksum. `what` names them in the error.
absl::StatusOr<std::string> Verified(const Connection::Row& row, const std::string& what);
// From a row of bytes, checksum, request_id and digest.
absl::StatusOr<Receipt> VerifiedReceipt(const Connection::Row& row);

class PoolReader {
 public:
  // The arguments must outlive the reader.
  PoolReader(Connection& connection, const std::string& key) : connection_(connection), key_(key) {}

  absl::StatusOr<Head> FindHead() const;
  absl::StatusOr<std::optional<std::string>> FindSnapshot() const;
  // The records that follow `revision`, with no gap: the first, and up to 999 more while all fit in
  // `max_bytes`.
  absl::StatusOr<std::vector<std::string>> ReadLog(int64_t revision, size_t max_bytes) const;
  absl::StatusOr<std::vector<Receipt>> ReadReceipts() const;
  absl::Status ForEachReceipt(absl::FunctionRef<void(Receipt)> visit) const;

 private:
  Connection& connection_;
  const std::string& key_;
};

}  // namespace matchprobe::server
