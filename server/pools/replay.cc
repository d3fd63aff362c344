#include "server/pools/replay.h"

#include "google/protobuf/util/time_util.h"
#include "server/kinds/editions.h"
#include "server/kinds/kind.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<Effect> Dispatch(const format::Record& record, StoredPool& stored) {
  const v1::Event& event = record.event();
  if (stored.pool) return stored.pool->Apply(record);
  const v1::PoolCreated& created = event.pool_created();
  const Kind* const kind = KindOf(created.settings());
  if (kind == nullptr) return Error(reason::kDataCorrupt, "the pool is of no known kind");
  ASSIGN_OR_RETURN(stored.pool, kind->create(created.settings(), created.contents()));
  stored.uid = created.uid();
  stored.create_time = event.time();
  return Effect::kChanged;
}

void NoteDroppedPairs(const v1::Event& event, StoredPool& stored) {
  for (const v1::PairKey& key : event.pool_synced().dropped_pairs())
    stored.dropped_pairs.emplace(key.a(), key.b());
  for (const auto* keys :
       {&event.pool_synced().restored_pairs(), &event.pairs_blocked().pairs(),
        &event.pairs_unblocked().pairs(), &event.participants_added().pairing().earlier_meetings(),
        &event.participants_added().dating().earlier_meetings()}) {
    for (const v1::PairKey& key : *keys) stored.dropped_pairs.erase(std::minmax(key.a(), key.b()));
  }
}

absl::Status Unreadable(int64_t revision, absl::string_view cause) {
  return Error(reason::kDataCorrupt, "the record of revision ", revision,
               " cannot be read: ", cause, "; restore the data from a backup");
}

// An empty pool, unless there is a sound snapshot.
absl::StatusOr<StoredPool> ReadSnapshot(const PoolReader& reader, const std::string& pool_id) {
  const absl::StatusOr<std::optional<std::string>> bytes = reader.FindSnapshot();
  if (!absl::IsDataLoss(bytes.status())) RETURN_IF_ERROR(bytes.status());
  const std::optional<std::string> sound = bytes.value_or(std::nullopt);
  if (format::Snapshot snapshot; sound && snapshot.ParseFromString(*sound)) {
    return Decode(pool_id, snapshot);
  }
  return StoredPool{.id = pool_id};
}

absl::Status Replay(const PoolReader& reader, Recovered& pool) {
  StoredPool& stored = pool.stored;
  while (stored.revision < pool.head.revision) {
    ASSIGN_OR_RETURN(const auto records, ReadRecords(reader, stored.revision));
    for (const format::Record& record : records) {
      const absl::StatusOr<Effect> effect = Apply(record, stored);
      if (effect.value_or(Effect::kNone) == Effect::kNone) {
        // The cause may name participants, and this error is logged.
        return Unreadable(stored.revision + 1, "it does not fit the records before it");
      }
    }
  }
  if (stored.revision == pool.head.revision) return absl::OkStatus();
  return Unreadable(stored.revision, "it lies past the end of the log");
}

}  // namespace

absl::StatusOr<Effect> Apply(const format::Record& record, StoredPool& stored) {
  ASSIGN_OR_RETURN(const Effect effect, Dispatch(record, stored));
  if (effect == Effect::kChanged) {
    if (auto* const buyers = stored.pool->Find<Buyers>(); buyers != nullptr && record.has_guide()) {
      RETURN_IF_ERROR(buyers->Follow(record.guide()));
    }
    NoteDroppedPairs(record.event(), stored);
    stored.revision = record.event().revision();
    stored.update_time = record.event().time();
    if (record.has_guide() || record.event().has_settings_changed())
      stored.edited_by = stored.revision;
  }
  return effect;
}

absl::StatusOr<std::vector<format::Record>> ReadRecords(const PoolReader& reader, int64_t revision,
                                                        size_t max_bytes) {
  ASSIGN_OR_RETURN(const std::vector<std::string> log, reader.ReadLog(revision, max_bytes));
  if (log.empty()) return Unreadable(revision + 1, "it is missing");
  std::vector<format::Record> records;
  for (const std::string& bytes : log) {
    format::Record& record = records.emplace_back();
    if (++revision; !record.ParseFromString(bytes) || record.event().revision() != revision) {
      return Unreadable(revision, "it is malformed");
    }
    if (record.edition() == 0) record.set_edition(kFirstEdition);
  }
  return records;
}

absl::StatusOr<std::optional<Recovered>> Recover(const PoolReader& reader,
                                                 const std::string& pool_id) {
  Recovered pool;
  ASSIGN_OR_RETURN(pool.head, reader.FindHead());
  if (pool.head.revision == 0) return std::nullopt;
  ASSIGN_OR_RETURN(pool.stored, ReadSnapshot(reader, pool_id));
  pool.snapshot_revision = pool.stored.revision;
  RETURN_IF_ERROR(Replay(reader, pool));
  return pool;
}

absl::Status CatchUp(const PoolReader& reader, Recovered& pool) {
  ASSIGN_OR_RETURN(const Head head, reader.FindHead());
  if (head == pool.head) return absl::OkStatus();
  if (const StoredPool& stored = pool.stored; stored.revision > 0) {
    // A change's time, to the nanosecond, tells it from any other of that revision.
    ASSIGN_OR_RETURN(const auto records, ReadRecords(reader, stored.revision - 1));
    if (records.front().event().time() != stored.update_time) {
      return Error(reason::kPoolNotFound, "another pool has taken this one's place");
    }
  }
  pool.head = head;
  return Replay(reader, pool);
}

}  // namespace matchprobe::server
