// The pools of a server: a cache of the store, with a lock for each pool.
//
// A write takes the pool's lock, changes the pool in memory, builds the reply, and queues record
// and reply in the journal. No call returns before all that it has seen or done is durable. If that
// fails, the pool is dropped from the cache, and the next call loads whatever the store has. What
// the passing of time calls for, such as the end of a hold, is recorded before any call sees the
// pool. Thread-safe.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "server/pools/journal.h"
#include "server/pools/receipts.h"
#include "server/pools/replay.h"
#include "server/pools/stored_pool.h"
#include "server/store/store.h"

namespace matchprobe::server {

// A locked pool, and the means to make one change to it.
class Transaction {
 public:
  Transaction(StoredPool& stored, const std::string& request_id)
      : stored_(stored), request_id_(request_id) {}

  const StoredPool& stored() const { return stored_; }
  const AnyPool& pool() const { return *stored_.pool; }

  // Gives the change its revision and time, and makes it. One that has no effect is not recorded.
  absl::Status Apply(format::Record record);
  absl::Status Apply(v1::Event event);

  const std::optional<format::Record>& record() const { return record_; }

 private:
  StoredPool& stored_;
  const std::string& request_id_;
  std::optional<format::Record> record_;
};

class Registry {
 public:
  using Reply = google::protobuf::Message;
  // Makes the change and fills in the reply.
  using Change = absl::FunctionRef<absl::Status(Transaction&)>;

  // A snapshot is taken every `snapshot_every` revisions, and less often for a large pool.
  Registry(std::unique_ptr<Store> store, int snapshot_every)
      : store_(std::move(store)), journal_(*store_), snapshot_every_(snapshot_every) {}

  // For a request that was served before, these three fill `reply` and do nothing else.
  absl::Status Create(const WriteRequest& request, Reply& reply, Change change);
  absl::Status Write(const WriteRequest& request, Reply& reply, Change change);
  // Works on a pool whose data is damaged, too.
  absl::Status Delete(const WriteRequest& request, Reply& reply);

  // The first half of a write that takes long: its checks, and a copy of the pool to work on.
  // None for a request that was served before, whose `reply` is filled.
  absl::StatusOr<std::optional<StoredPool>> Prepare(const WriteRequest& request, Reply& reply);

  // Keeps other edits of the pool waiting while `edit` runs, which may take long. Reads and the
  // other writes go on.
  absl::Status TakeTurn(const std::string& pool_id, absl::FunctionRef<absl::Status()> edit);

  absl::Status Read(const std::string& pool_id,
                    absl::FunctionRef<absl::Status(const StoredPool&)> reader);
  absl::StatusOr<StoredPool> Copy(const std::string& pool_id);
  // The first `limit` pools whose ids follow `pool_id`. Loads none of them.
  absl::StatusOr<std::vector<v1::Pool>> List(const std::string& pool_id, int limit);
  absl::StatusOr<int64_t> Count() { return store_->CountPools(); }
  // Some of the records after `revision`, of the pool with this uid. Waits up to `patience` for
  // one.
  absl::StatusOr<std::vector<format::Record>> History(const std::string& pool_id,
                                                      const std::string& uid, int64_t revision,
                                                      absl::Duration patience);

  // Frees the pools that nobody has used for this long, and returns how many.
  size_t DropIdle(absl::Duration idle);

 private:
  struct Entry {
    // These two are guarded by the registry's mutex.
    int users = 0;
    absl::Time last_use;

    absl::Mutex turn;  // Taken before `mutex`, which guards the rest.
    absl::Mutex mutex;
    absl::CondVar changed;
    std::optional<Recovered> cache;
    std::shared_ptr<Journal::Lineage> lineage = std::make_shared<Journal::Lineage>();
    Journal::Ticket last_change;
  };
  class Use;
  using Work = absl::FunctionRef<absl::Status(const Use&)>;

  // Runs `work` with the pool locked, and then waits until what it saw is durable.
  absl::Status Locked(const std::string& pool_id, Work work);
  // The same, unless the request was served before.
  absl::Status LockedOnce(const WriteRequest& request, Reply& reply, Work work);

  // The rest need the pool's lock.

  // Drops the pool from the cache, once the store has all that it is going to get of it.
  void Unload(const Use& use);
  // The cached pool, loaded and brought up to the present if need be.
  absl::StatusOr<Recovered*> Load(const Use& use);
  absl::Status Run(const Use& use, Recovered& cached, const WriteRequest& request,
                   const Reply& reply, Change change);
  std::optional<std::string> SnapshotIfDue(Recovered& cached) const;

  const std::unique_ptr<Store> store_;
  Journal journal_;
  const int snapshot_every_;
  RequestLocks request_locks_;
  absl::Mutex mutex_;
  absl::node_hash_map<std::string, Entry> entries_;
};

}  // namespace matchprobe::server
