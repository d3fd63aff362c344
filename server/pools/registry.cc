#include "server/pools/registry.h"

#include <algorithm>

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
    if (--entry_->users == 0 && !entry_->cache) registry_.entries_.erase(pool_id_);
  }

  const std::string& pool_id() const { return pool_id_; }
  Entry* operator->() const { return entry_; }

 private:
  Registry& registry_;
  const std::string& pool_id_;
  Entry* entry_;
};

// Holds a pool's lock, too.
class Registry::Lease : public Use {
 public:
  Lease(Registry& registry, const std::string& pool_id)
      : Use(registry, pool_id), lock_(&(*this)->mutex) {}

 private:
  const absl::MutexLock lock_;
};

absl::Status Registry::Create(const WriteRequest& request, Reply& reply, Change change) {
  const Lease lease(*this, request.pool_id);
  ASSIGN_OR_RETURN(const bool is_retry, RecallReply(*store_, request, reply));
  if (is_retry) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::optional<int64_t> revision, store_->FindRevision(request.pool_id));
  if (revision) {
    return Error(reason::kPoolExists, "there already is a pool ", Quote(request.pool_id),
                 "; delete it or choose another name");
  }
  Recovered created{.stored = {.id = request.pool_id}};
  RETURN_IF_ERROR(Run(lease, created, request, reply, change));
  lease->cache = std::move(created);
  return absl::OkStatus();
}

absl::Status Registry::Write(const WriteRequest& request, Reply& reply, Change change) {
  const Lease lease(*this, request.pool_id);
  ASSIGN_OR_RETURN(const bool is_retry, RecallReply(*store_, request, reply));
  if (is_retry) return absl::OkStatus();
  ASSIGN_OR_RETURN(Recovered* const cached, Load(lease));
  RETURN_IF_ERROR(CheckRevision(request, cached->stored.revision));
  return Run(lease, *cached, request, reply, change);
}

absl::Status Registry::Delete(const WriteRequest& request, Reply& reply) {
  const Lease lease(*this, request.pool_id);
  ASSIGN_OR_RETURN(const bool is_retry, RecallReply(*store_, request, reply));
  if (is_retry) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::optional<int64_t> revision, store_->FindRevision(request.pool_id));
  if (!revision) return NotFound(request.pool_id);
  RETURN_IF_ERROR(CheckRevision(request, *revision));
  lease->cache.reset();
  lease->changed.SignalAll();
  return store_->Erase(request.pool_id, MakeReceipt(request, reply));
}

absl::StatusOr<std::optional<StoredPool>> Registry::Prepare(const WriteRequest& request,
                                                            Reply& reply) {
  const Lease lease(*this, request.pool_id);
  ASSIGN_OR_RETURN(const bool is_retry, RecallReply(*store_, request, reply));
  if (is_retry) return std::nullopt;
  ASSIGN_OR_RETURN(const Recovered* cached, Load(lease));
  RETURN_IF_ERROR(CheckRevision(request, cached->stored.revision));
  return cached->stored.Copy();
}

absl::Status Registry::TakeTurn(const std::string& pool_id,
                                absl::FunctionRef<absl::Status()> edit) {
  const Use use(*this, pool_id);
  const absl::MutexLock lock(&use->turn);
  return edit();
}

absl::Status Registry::Read(const std::string& pool_id,
                            absl::FunctionRef<absl::Status(const StoredPool&)> reader) {
  const Lease lease(*this, pool_id);
  ASSIGN_OR_RETURN(const Recovered* cached, Load(lease));
  return reader(cached->stored);
}

absl::StatusOr<StoredPool> Registry::Copy(const std::string& pool_id) {
  const Lease lease(*this, pool_id);
  ASSIGN_OR_RETURN(const Recovered* cached, Load(lease));
  return cached->stored.Copy();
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
  const Lease lease(*this, pool_id);
  for (const bool may_wait : {true, false}) {
    ASSIGN_OR_RETURN(const Recovered* cached, Load(lease));
    RETURN_IF_ERROR(CheckSamePool(cached->stored, uid));
    if (cached->stored.revision > revision) return ReadRecords(*store_, pool_id, revision);
    if (may_wait) lease->changed.WaitWithTimeout(&lease->mutex, patience);
  }
  return std::vector<format::Record>();
}

absl::StatusOr<Recovered*> Registry::Load(const Lease& lease) {
  std::optional<Recovered>& cache = lease->cache;
  if (!cache) {
    ASSIGN_OR_RETURN(cache, Recover(*store_, lease.pool_id()));
  }
  if (!cache) return NotFound(lease.pool_id());
  const absl::Time now = absl::Now();
  while (const std::optional<v1::Event> due = cache->stored.pool->DueBy(now)) {
    RETURN_IF_ERROR(Run(lease, *cache, {lease.pool_id()}, *due,
                        [&](Transaction& transaction) { return transaction.Apply(*due); }));
  }
  return &*cache;
}

absl::Status Registry::Run(const Lease& lease, Recovered& cached, const WriteRequest& request,
                           const Reply& reply, Change change) {
  Transaction transaction(cached.stored, request.request_id);
  absl::Status status = change(transaction);
  const std::optional<format::Record>& record = transaction.record();
  if (!record) {
    RETURN_IF_ERROR(status);
    const std::optional<Receipt> receipt = MakeReceipt(request, reply);
    return receipt ? store_->KeepReceipt(request.pool_id, *receipt) : absl::OkStatus();
  }
  if (status.ok()) status = Append(cached, *record, MakeReceipt(request, reply));
  if (!status.ok()) lease->cache.reset();
  lease->changed.SignalAll();
  return status;
}

absl::Status Registry::Append(Recovered& cached, const format::Record& record,
                              std::optional<Receipt> receipt) {
  const StoredPool& stored = cached.stored;
  Commit commit{.pool_id = stored.id,
                .revision = stored.revision,
                .record = record.SerializeAsString(),
                .summary = Summarize(stored).SerializeAsString(),
                .receipt = std::move(receipt)};
  // A snapshot costs in proportion to the pool, so this keeps its cost for each write bounded.
  constexpr int64_t kEntriesPerRevision = 10;
  const v1::Progress progress = stored.pool->progress();
  const int64_t entries =
      int64_t{progress.pair_count()} + progress.probe_count() + progress.market().buyer_count();
  if (stored.revision - cached.snapshot_revision >=
      std::max<int64_t>(snapshot_every_, entries / kEntriesPerRevision)) {
    commit.snapshot = Encode(stored).SerializeAsString();
    cached.snapshot_revision = stored.revision;
    // A snapshot only saves time, so one that is too large to store must not hold up the write.
    constexpr size_t kMaxSnapshotBytes = size_t{512} << 20U;
    if (commit.snapshot->size() > kMaxSnapshotBytes) commit.snapshot.reset();
  }
  return store_->Append(commit);
}

}  // namespace matchprobe::server
