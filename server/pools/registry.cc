#include "server/pools/registry.h"

#include <algorithm>
#include <utility>

#include "absl/time/clock.h"
#include "server/convert/to_proto.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

absl::Status NotFound(const std::string& pool_id) {
  return Error(reason::kPoolNotFound, "there is no pool ", Quote(pool_id));
}

absl::Status CheckRevision(const WriteRequest& request, int64_t revision) {
  if (request.expected_revision.value_or(revision) == revision) return absl::OkStatus();
  return Error(reason::kRevisionMismatch, "the pool is at revision ", revision, ", not ",
               request.expected_revision.value_or(0), "; read it again before you change it");
}

}  // namespace

absl::Status Transaction::Apply(format::Record record) {
  // A later release might give them a meaning, and would then replay another change than this.
  record.DiscardUnknownFields();
  v1::Event& event = *record.mutable_event();
  event.set_revision(stored_.revision + 1);
  *event.mutable_time() = ToProto(absl::Now());
  event.set_request_id(request_id_);
  ASSIGN_OR_RETURN(const Effect effect, server::Apply(record, stored_));
  if (effect == Effect::kChanged) record_ = std::move(record);
  return absl::OkStatus();
}

absl::Status Transaction::Apply(v1::Event event) {
  format::Record record;
  *record.mutable_event() = std::move(event);
  return Apply(std::move(record));
}

// Keeps a pool's entry alive. An entry lasts while it is in use or has a pool, so asking for pools
// that do not exist leaves nothing behind.
class Registry::Use {
 public:
  Use(Registry& registry, const std::string& pool_id) : registry_(registry), pool_id_(pool_id) {
    const absl::MutexLock lock(&registry_.mutex_);
    entry_ = &registry_.entries_[pool_id_];
    ++entry_->users;
  }
  Use(const Use&) = delete;
  Use& operator=(const Use&) = delete;
  ~Use() {
    const absl::MutexLock lock(&registry_.mutex_);
    entry_->last_use = absl::Now();
    if (--entry_->users == 0 && !entry_->cache) registry_.entries_.erase(pool_id_);
  }

  const std::string& pool_id() const { return pool_id_; }
  Entry* operator->() const { return entry_; }

 private:
  Registry& registry_;
  const std::string& pool_id_;
  Entry* entry_;
};

absl::Status Registry::Create(const WriteRequest& request, Reply& reply, Change change) {
  return LockedOnce(request, reply, [&](const Use& use) -> absl::Status {
    ASSIGN_OR_RETURN(const std::optional<int64_t> revision, store_->FindRevision(request.pool_id));
    if (revision || use->cache) {
      return Error(reason::kPoolExists, "there already is a pool ", Quote(request.pool_id),
                   "; delete it or choose another name");
    }
    Recovered created{.stored = {.id = request.pool_id}};
    RETURN_IF_ERROR(Run(use, created, request, reply, change));
    use->cache = std::move(created);
    return absl::OkStatus();
  });
}

absl::Status Registry::Write(const WriteRequest& request, Reply& reply, Change change) {
  return LockedOnce(request, reply, [&](const Use& use) -> absl::Status {
    ASSIGN_OR_RETURN(Recovered* const cached, Load(use));
    RETURN_IF_ERROR(CheckRevision(request, cached->stored.revision));
    return Run(use, *cached, request, reply, change);
  });
}

absl::Status Registry::Delete(const WriteRequest& request, Reply& reply) {
  return LockedOnce(request, reply, [&](const Use& use) -> absl::Status {
    Unload(use);
    ASSIGN_OR_RETURN(const std::optional<int64_t> revision, store_->FindRevision(request.pool_id));
    if (!revision) return NotFound(request.pool_id);
    RETURN_IF_ERROR(CheckRevision(request, *revision));
    use->changed.SignalAll();
    return store_->Erase(request.pool_id, MakeReceipt(request, reply));
  });
}

absl::StatusOr<std::optional<StoredPool>> Registry::Prepare(const WriteRequest& request,
                                                            Reply& reply) {
  std::optional<StoredPool> copy;
  RETURN_IF_ERROR(LockedOnce(request, reply, [&](const Use& use) -> absl::Status {
    ASSIGN_OR_RETURN(const Recovered* cached, Load(use));
    RETURN_IF_ERROR(CheckRevision(request, cached->stored.revision));
    copy = cached->stored.Copy();
    return absl::OkStatus();
  }));
  return copy;
}

absl::Status Registry::TakeTurn(const std::string& pool_id,
                                absl::FunctionRef<absl::Status()> edit) {
  const Use use(*this, pool_id);
  const absl::MutexLock lock(&use->turn);
  return edit();
}

absl::Status Registry::Read(const std::string& pool_id,
                            absl::FunctionRef<absl::Status(const StoredPool&)> reader) {
  return Locked(pool_id, [&](const Use& use) -> absl::Status {
    ASSIGN_OR_RETURN(const Recovered* cached, Load(use));
    return reader(cached->stored);
  });
}

absl::StatusOr<StoredPool> Registry::Copy(const std::string& pool_id) {
  StoredPool copy;
  RETURN_IF_ERROR(Read(pool_id, [&](const StoredPool& stored) {
    copy = stored.Copy();
    return absl::OkStatus();
  }));
  return copy;
}

absl::StatusOr<std::vector<v1::Pool>> Registry::List(const std::string& pool_id, int limit) {
  ASSIGN_OR_RETURN(const std::vector<std::string> summaries, store_->ReadSummaries(pool_id, limit));
  std::vector<v1::Pool> pools;
  for (const std::string& summary : summaries) {
    if (!pools.emplace_back().ParseFromString(summary)) {
      return Error(reason::kDataCorrupt, "the summary of a pool is malformed");
    }
  }
  return pools;
}

absl::StatusOr<std::vector<format::Record>> Registry::History(const std::string& pool_id,
                                                              const std::string& uid,
                                                              int64_t revision,
                                                              absl::Duration patience) {
  bool has_news = false;
  RETURN_IF_ERROR(Locked(pool_id, [&](const Use& use) -> absl::Status {
    for (const bool may_wait : {true, false}) {
      ASSIGN_OR_RETURN(const Recovered* cached, Load(use));
      RETURN_IF_ERROR(CheckSamePool(cached->stored, uid));
      has_news = cached->stored.revision > revision;
      if (has_news) break;
      if (!may_wait) break;
      use->changed.WaitWithTimeout(&use->mutex, patience);
    }
    return absl::OkStatus();
  }));
  if (!has_news) return std::vector<format::Record>();
  absl::StatusOr<std::vector<format::Record>> records = ReadRecords(*store_, pool_id, revision);
  // The pool may have been deleted while it was unlocked.
  RETURN_IF_ERROR(
      Read(pool_id, [&](const StoredPool& stored) { return CheckSamePool(stored, uid); }));
  return records;
}

size_t Registry::DropIdle(absl::Duration idle) {
  std::vector<decltype(entries_)::node_type> dropped;  // Freed after the lock is released.
  const absl::MutexLock lock(&mutex_);
  const absl::Time cutoff = absl::Now() - idle;
  for (auto next = entries_.begin(); next != entries_.end();) {
    const auto entry = next++;
    if (entry->second.users == 0 && entry->second.last_use <= cutoff) {
      dropped.push_back(entries_.extract(entry));
    }
  }
  return dropped.size();
}

absl::Status Registry::Locked(const std::string& pool_id, Work work) {
  const Use use(*this, pool_id);
  absl::ReleasableMutexLock lock(&use->mutex);
  if (use->lineage->has_failed()) Unload(use);
  absl::Status status = work(use);
  const Journal::Ticket seen = use->last_change;
  lock.Release();
  RETURN_IF_ERROR(journal_.Await(seen));
  return status;
}

absl::Status Registry::LockedOnce(const WriteRequest& request, Reply& reply, Work work) {
  const RequestLocks::Lock lock(request_locks_, request.request_id);
  ASSIGN_OR_RETURN(const bool is_retry, RecallReply(*store_, request, reply));
  return is_retry ? absl::OkStatus() : Locked(request.pool_id, work);
}

void Registry::Unload(const Use& use) {
  journal_.Await(std::exchange(use->last_change, {})).IgnoreError();  // Its writer hears of that.
  use->lineage = std::make_shared<Journal::Lineage>();
  use->cache.reset();
}

absl::StatusOr<Recovered*> Registry::Load(const Use& use) {
  std::optional<Recovered>& cache = use->cache;
  if (!cache) {
    ASSIGN_OR_RETURN(cache, Recover(*store_, use.pool_id()));
  }
  if (!cache) return NotFound(use.pool_id());
  const absl::Time now = absl::Now();
  while (const std::optional<v1::Event> due = cache->stored.pool->DueBy(now)) {
    RETURN_IF_ERROR(Run(use, *cache, {use.pool_id()}, *due,
                        [&](Transaction& transaction) { return transaction.Apply(*due); }));
  }
  return &*cache;
}

absl::Status Registry::Run(const Use& use, Recovered& cached, const WriteRequest& request,
                           const Reply& reply, Change change) {
  Commit commit{.pool_id = request.pool_id, .after_revision = cached.stored.revision};
  Transaction transaction(cached.stored, request.request_id);
  if (absl::Status status = change(transaction); !status.ok()) {
    if (transaction.record()) Unload(use);
    return status;
  }
  if (std::optional<Receipt> receipt = MakeReceipt(request, reply)) {
    commit.receipts.push_back(*std::move(receipt));
  }
  if (const std::optional<format::Record>& record = transaction.record()) {
    commit.records.push_back(record->SerializeAsString());
    commit.summary = Summarize(cached.stored).SerializeAsString();
    commit.snapshot = SnapshotIfDue(cached);
    use->changed.SignalAll();
  }
  if (!commit.records.empty() || !commit.receipts.empty()) {
    journal_.Add(use->lineage, std::move(commit), use->last_change);
  }
  return absl::OkStatus();
}

std::optional<std::string> Registry::SnapshotIfDue(Recovered& cached) const {
  // A snapshot costs in proportion to the pool, so this keeps its cost for each write bounded.
  constexpr int64_t kEntriesPerRevision = 10;
  const StoredPool& stored = cached.stored;
  const v1::Progress progress = stored.pool->progress();
  const int64_t entries =
      int64_t{progress.pair_count()} + progress.probe_count() + progress.market().buyer_count();
  if (stored.revision - cached.snapshot_revision <
      std::max<int64_t>(snapshot_every_, entries / kEntriesPerRevision)) {
    return std::nullopt;
  }
  cached.snapshot_revision = stored.revision;
  // A snapshot only saves time, so one that is too large to store must not hold up the write.
  constexpr size_t kMaxSnapshotBytes = size_t{512} << 20U;
  std::string snapshot = Encode(stored).SerializeAsString();
  if (snapshot.size() > kMaxSnapshotBytes) return std::nullopt;
  return snapshot;
}

}  // namespace matchprobe::server
