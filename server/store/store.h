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
#include <span>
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

// Changes to one pool, which are made together or not at all.
struct Commit {
  std::string pool_id;
  int64_t after_revision = 0;           // 0 creates the pool.
  std::vector<std::string> records;     // None, if the requests changed nothing.
  std::string summary;                  // After the last of them.
  std::optional<std::string> snapshot;  // Replaces the last.
  std::vector<Receipt> receipts;
};

class Store {
 public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  virtual ~Store() = default;

  // Makes the commits durable with one sync, and says for each how it went: REVISION_MISMATCH
  // unless the pool is at `after_revision`. This and the next give REQUEST_ID_REUSED if a receipt's
  // id is taken.
  virtual std::vector<absl::Status> Append(std::span<const Commit> commits) = 0;
  // Erases all of a pool, its receipts included, and keeps `receipt` instead.
  virtual absl::Status Erase(const std::string& pool_id, const std::optional<Receipt>& receipt) = 0;

  virtual absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) = 0;
  virtual absl::StatusOr<int64_t> CountPools() = 0;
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
