// Group commit. Changes that arrive while the store is syncing share its next sync.
//
// A pool in memory may thus run ahead of the store. Its changes form a lineage, in which each rests
// on the one before: once one fails, so do all that follow it. Thread-safe.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "absl/status/status.h"
#include "server/store/store.h"

namespace matchprobe::server {

class Journal {
  struct Batch;

 public:
  class Lineage {
   public:
    bool has_failed() const { return has_failed_; }

   private:
    friend class Journal;
    absl::Status failure_;
    // These two are guarded by the journal's mutex.
    int pending_ = 0;  // Batches.
    Head base_;
    std::atomic<bool> has_failed_ = false;
  };

  // Stands for a change and all before it in its lineage. An empty ticket stands for none.
  class Ticket {
    friend class Journal;
    std::shared_ptr<Batch> batch_;
    size_t index_ = 0;
  };

  // The store must outlive the journal.
  explicit Journal(Store& store) : store_(store) {}

  // Queues the change that follows `last`, and makes `last` stand for it. Someone must await it.
  void Add(const std::shared_ptr<Lineage>& lineage, Commit commit, Ticket& last);
  // Returns once the change is durable, or has failed. There is no thread of the journal's own: the
  // first to find the store idle commits for everyone.
  absl::Status Await(const Ticket& ticket);
  // Where the store had the pool before the changes that are still under way; none if none are.
  std::optional<Head> PendingBase(const std::shared_ptr<Lineage>& lineage);

 private:
  void CommitOpenBatch(std::unique_lock<std::mutex>& lock);

  Store& store_;
  std::mutex mutex_;
  std::shared_ptr<Batch> open_;
  bool is_committing_ = false;
};

}  // namespace matchprobe::server
