// Durable storage for pools, which knows them only as bytes: a log with one record for each
// revision, a summary, perhaps a snapshot, and the replies to the requests that changed them.
//
// Every write is one transaction, and returns OK only once it would survive a power cut. After
// STORAGE_FAILED it may or may not have taken effect. Bytes that fail their checksum give
// DATA_CORRUPT. All methods are thread-safe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe::server {

// The proof that a request was served.
struct Receipt {
  std::string request_id;
  std::string digest;
  std::string reply;
};

struct Commit {
  std::string pool_id;
  int64_t revision = 0;  // 1 creates the pool.
  std::string record;
  std::string summary;
  std::optional<std::string> snapshot;  // Replaces the last.
  std::optional<Receipt> receipt;
};

class Store {
 public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  virtual ~Store() = default;

  // REVISION_MISMATCH unless the pool is at the revision before. This and the next two give
  // REQUEST_ID_REUSED if the receipt's id is taken.
  virtual absl::Status Append(const Commit& commit) = 0;
  // For a request that changed nothing.
  virtual absl::Status KeepReceipt(const std::string& pool_id, const Receipt& receipt) = 0;
  // Erases all of a pool, its receipts included, and keeps `receipt` instead.
  virtual absl::Status Erase(const std::string& pool_id, const std::optional<Receipt>& receipt) = 0;

  virtual absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) = 0;
  // None if there is no such pool.
  virtual absl::StatusOr<std::optional<int64_t>> FindRevision(const std::string& pool_id) = 0;
  virtual absl::StatusOr<std::optional<std::string>> FindSnapshot(const std::string& pool_id) = 0;
  // The records that follow `revision`, with no gap, until they fill `max_bytes`.
  virtual absl::StatusOr<std::vector<std::string>> ReadLog(const std::string& pool_id,
                                                           int64_t revision, size_t max_bytes) = 0;
  // Those of the first `limit` pools whose ids follow `pool_id` in byte order.
  virtual absl::StatusOr<std::vector<std::string>> ReadSummaries(const std::string& pool_id,
                                                                 int limit) = 0;
};

}  // namespace matchprobe::server
