// What a record does to a pool. A live change and recovery both go through Apply, so a pool comes
// back exactly as it was.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/pools/stored_pool.h"
#include "server/store/pool_reader.h"

namespace matchprobe::server {

// Makes the record's change under the pool's rules and, if that has an effect, moves the pool to
// the record's revision. An error changes nothing.
absl::StatusOr<Effect> Apply(const format::Record& record, StoredPool& stored);

// Some of the records that follow `revision`; at least one, which the caller knows to exist, and
// any more that fit in `max_bytes`.
absl::StatusOr<std::vector<format::Record>> ReadRecords(const PoolReader& reader, int64_t revision,
                                                        size_t max_bytes = size_t{1} << 20U);

// Shows `visit` each record up to the revision `last`, as it is stored.
absl::Status ForEachRecord(const PoolReader& reader, int64_t last,
                           absl::FunctionRef<absl::Status(format::Record&)> visit);

// Replays the records that the pool lacks up to the revision `last`, or until `ends_before` holds
// for one. An empty pool starts at its latest erasure, even if that is past `last`.
absl::Status Replay(const PoolReader& reader, int64_t last, StoredPool& stored,
                    absl::FunctionRef<bool(const format::Record&)> ends_before);

struct Recovered {
  void NoteSnapshot(int64_t revision) {
    snapshot_revision = revision;
    bytes_since_snapshot = 0;
  }

  StoredPool stored;
  Head head;
  int64_t snapshot_revision = 0;
  int64_t bytes_since_snapshot = 0;  // Of the log.
};

// Loads a pool from its snapshot and the log after it, or from the whole log if the snapshot is
// damaged. None if there is no such pool.
absl::StatusOr<std::optional<Recovered>> Recover(const PoolReader& reader,
                                                 const std::string& pool_id);

// Replays the records that the pool lacks; all of them if it is empty. An error, which may leave it
// halfway, also if the log does not lead through the pool as it is.
absl::Status CatchUp(const PoolReader& reader, Recovered& pool);

}  // namespace matchprobe::server
