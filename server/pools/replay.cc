#include "server/pools/replay.h"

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

absl::Status Unreadable(int64_t revision, absl::string_view cause) {
  return Error(reason::kDataCorrupt, "the record of revision ", revision,
               " cannot be read: ", cause, "; restore the data from a backup");
}

// An empty pool, unless there is a sound snapshot.
absl::StatusOr<StoredPool> ReadSnapshot(Store& store, const std::string& pool_id) {
  const absl::StatusOr<std::optional<std::string>> bytes = store.FindSnapshot(pool_id);
  if (!absl::IsDataLoss(bytes.status())) RETURN_IF_ERROR(bytes.status());
  const std::optional<std::string> sound = bytes.value_or(std::nullopt);
  if (format::Snapshot snapshot; sound && snapshot.ParseFromString(*sound)) {
    return Decode(pool_id, snapshot);
  }
  return StoredPool{.id = pool_id};
}

}  // namespace

absl::StatusOr<Effect> Apply(const format::Record& record, StoredPool& stored) {
  ASSIGN_OR_RETURN(const Effect effect, Dispatch(record, stored));
  if (effect == Effect::kChanged) {
    if (record.has_guide()) RETURN_IF_ERROR(stored.pool->Follow(record.guide()));
    stored.revision = record.event().revision();
    stored.update_time = record.event().time();
  }
  return effect;
}

absl::StatusOr<std::vector<format::Record>> ReadRecords(Store& store, const std::string& pool_id,
                                                        int64_t revision) {
  constexpr size_t kBytesAtOnce = size_t{1} << 20U;
  ASSIGN_OR_RETURN(const std::vector<std::string> log,
                   store.ReadLog(pool_id, revision, kBytesAtOnce));
  if (log.empty()) return Unreadable(revision + 1, "it is missing");
  std::vector<format::Record> records;
  for (const std::string& bytes : log) {
    format::Record& record = records.emplace_back();
    if (++revision; !record.ParseFromString(bytes) || record.event().revision() != revision) {
      return Unreadable(revision, "it is malformed");
    }
  }
  return records;
}

absl::StatusOr<std::optional<Recovered>> Recover(Store& store, const std::string& pool_id) {
  ASSIGN_OR_RETURN(const std::optional<int64_t> latest, store.FindRevision(pool_id));
  if (!latest) return std::nullopt;
  Recovered recovered;
  StoredPool& stored = recovered.stored;
  ASSIGN_OR_RETURN(stored, ReadSnapshot(store, pool_id));
  recovered.snapshot_revision = stored.revision;
  while (stored.revision < *latest) {
    ASSIGN_OR_RETURN(const auto records, ReadRecords(store, pool_id, stored.revision));
    for (const format::Record& record : records) {
      const absl::StatusOr<Effect> effect = Apply(record, stored);
      if (effect.value_or(Effect::kNone) == Effect::kNone) {
        // The cause may name participants, and this error is logged.
        return Unreadable(stored.revision + 1, "it does not fit the records before it");
      }
    }
  }
  return recovered;
}

}  // namespace matchprobe::server
