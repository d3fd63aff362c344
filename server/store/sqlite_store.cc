#include "server/store/sqlite_store.h"

#include <zlib.h>

#include <utility>

#include "absl/synchronization/mutex.h"
#include "server/store/directory_lock.h"
#include "server/store/sqlite.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

constexpr int64_t kApplicationId = 0x4D505242;  // "MPRB"
// Version 2 has the tables of version 1, and records that a server of version 1 would misread.
constexpr int64_t kFormatVersion = 2;

constexpr const char* kInMemory = ":memory:";
constexpr size_t kMostIdleReaders = 16;

constexpr const char* kSchema = R"sql(
  CREATE TABLE pools (
    pool BLOB PRIMARY KEY, revision INTEGER NOT NULL,
    bytes BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT;
  CREATE TABLE records (
    pool BLOB NOT NULL, revision INTEGER NOT NULL,
    bytes BLOB NOT NULL, checksum INTEGER NOT NULL, PRIMARY KEY (pool, revision)) STRICT;
  CREATE TABLE snapshots (
    pool BLOB PRIMARY KEY, bytes BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT;
  CREATE TABLE receipts (
    request_id BLOB PRIMARY KEY, pool BLOB NOT NULL, digest BLOB NOT NULL,
    bytes BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT;
  CREATE INDEX receipts_by_pool ON receipts (pool);
)sql";

int64_t Checksum(std::string_view bytes) {
  return static_cast<int64_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

// The bytes of a row that starts with bytes and their checksum.
absl::StatusOr<std::string> Verified(const Sqlite::Row& row, const std::string& what) {
  if (Checksum(row.Bytes(0)) == row.Integer(1)) return std::string(row.Bytes(0));
  return Error(reason::kDataCorrupt, what, " fails its checksum; restore the data from a backup");
}

absl::StatusOr<int64_t> ReadInteger(Sqlite& sqlite, const char* sql) {
  int64_t value = 0;
  RETURN_IF_ERROR(sqlite.Query(sql, {}, [&](const Sqlite::Row& row) {
    value = row.Integer(0);
    return false;
  }));
  return value;
}

// Looks before it writes, so that a file that it refuses stays as it was.
absl::Status Prepare(Sqlite& sqlite) {
  ASSIGN_OR_RETURN(const int64_t tables, ReadInteger(sqlite, "SELECT count(*) FROM sqlite_schema"));
  ASSIGN_OR_RETURN(const int64_t application, ReadInteger(sqlite, "PRAGMA application_id"));
  ASSIGN_OR_RETURN(const int64_t version, ReadInteger(sqlite, "PRAGMA user_version"));
  if (tables > 0 && application != kApplicationId) {
    return absl::FailedPreconditionError("this is not a Matchprobe database");
  }
  if (version > kFormatVersion) {
    return absl::FailedPreconditionError(absl::StrCat("the data has format version ", version,
                                                      ", and this server knows only up to ",
                                                      kFormatVersion, "; use a newer matchprobed"));
  }
  RETURN_IF_ERROR(sqlite.Script(
      "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON"));
  if (version == kFormatVersion) return absl::OkStatus();
  return sqlite.Transaction([&] {
    return sqlite.Script(absl::StrCat(tables > 0 ? "" : kSchema, "PRAGMA application_id = ",
                                      kApplicationId, "; PRAGMA user_version = ", kFormatVersion));
  });
}

class SqliteStore final : public Store {
 public:
  SqliteStore(std::string path, std::unique_ptr<DirectoryLock> lock, Sqlite sqlite)
      : path_(std::move(path)), lock_(std::move(lock)), sqlite_(std::move(sqlite)) {}

  std::vector<absl::Status> Append(std::span<const Commit> commits) override {
    const absl::MutexLock lock(&mutex_);
    const auto append = [&](std::span<const Commit> some) {
      return sqlite_.Transaction([&] {
        for (const Commit& commit : some) RETURN_IF_ERROR(Insert(commit));
        return absl::OkStatus();
      });
    };
    const absl::Status status = append(commits);
    std::vector<absl::Status> results(commits.size(), status);
    if (status.ok() || commits.size() == 1 || absl::IsUnavailable(status)) return results;
    // One of them is at fault, and the others must not suffer for it.
    for (size_t i = 0; i < commits.size(); ++i) results[i] = append(commits.subspan(i, 1));
    return results;
  }

  absl::Status Erase(const std::string& pool_id, const std::optional<Receipt>& receipt) override {
    const absl::MutexLock lock(&mutex_);
    RETURN_IF_ERROR(sqlite_.Transaction([&] {
      for (const char* sql :
           {"DELETE FROM pools WHERE pool = ?", "DELETE FROM records WHERE pool = ?",
            "DELETE FROM snapshots WHERE pool = ?", "DELETE FROM receipts WHERE pool = ?"}) {
        RETURN_IF_ERROR(Run(sql, {pool_id}));
      }
      // It belongs to no pool, so that it outlasts a later one of the same name.
      return receipt ? Insert("", *receipt) : absl::OkStatus();
    }));
    // Old pages linger in the write-ahead log until it is emptied.
    return sqlite_.Script("PRAGMA wal_checkpoint(TRUNCATE)");
  }

  absl::StatusOr<std::optional<Receipt>> FindReceipt(const std::string& request_id) override {
    std::optional<Receipt> receipt;
    RETURN_IF_ERROR(Scan("SELECT bytes, checksum, digest FROM receipts WHERE request_id = ?",
                         {request_id}, [&](const Sqlite::Row& row) -> absl::StatusOr<bool> {
                           ASSIGN_OR_RETURN(std::string reply, Verified(row, "a stored reply"));
                           receipt = {request_id, std::string(row.Bytes(2)), std::move(reply)};
                           return false;
                         }));
    return receipt;
  }

  absl::StatusOr<int64_t> CountPools() override {
    int64_t count = 0;
    RETURN_IF_ERROR(Scan("SELECT count(*) FROM pools", {}, [&](const Sqlite::Row& row) {
      count = row.Integer(0);
      return false;
    }));
    return count;
  }

  absl::StatusOr<std::optional<int64_t>> FindRevision(const std::string& pool_id) override {
    std::optional<int64_t> revision;
    RETURN_IF_ERROR(
        Scan("SELECT revision FROM pools WHERE pool = ?", {pool_id}, [&](const Sqlite::Row& row) {
          revision = row.Integer(0);
          return false;
        }));
    return revision;
  }

  absl::StatusOr<std::optional<std::string>> FindSnapshot(const std::string& pool_id) override {
    std::optional<std::string> snapshot;
    RETURN_IF_ERROR(Scan("SELECT bytes, checksum FROM snapshots WHERE pool = ?", {pool_id},
                         [&](const Sqlite::Row& row) -> absl::StatusOr<bool> {
                           ASSIGN_OR_RETURN(snapshot, Verified(row, "the pool's snapshot"));
                           return false;
                         }));
    return snapshot;
  }

  absl::StatusOr<std::vector<std::string>> ReadLog(const std::string& pool_id, int64_t revision,
                                                   size_t max_bytes) override {
    std::vector<std::string> records;
    size_t bytes = 0;
    RETURN_IF_ERROR(Scan(
        "SELECT bytes, checksum, revision FROM records WHERE pool = ? AND revision > ? "
        "ORDER BY revision",
        {pool_id, revision}, [&](const Sqlite::Row& row) -> absl::StatusOr<bool> {
          const int64_t expected = revision + std::ssize(records) + 1;
          const std::string what = absl::StrCat("the record of revision ", expected);
          if (row.Integer(2) != expected) {
            return Error(reason::kDataCorrupt, what, " is missing; restore the data from a backup");
          }
          ASSIGN_OR_RETURN(records.emplace_back(), Verified(row, what));
          bytes += records.back().size();
          return bytes < max_bytes;
        }));
    return records;
  }

  absl::StatusOr<std::vector<std::string>> ReadSummaries(const std::string& pool_id,
                                                         int limit) override {
    std::vector<std::string> summaries;
    RETURN_IF_ERROR(
        Scan("SELECT bytes, checksum, pool FROM pools WHERE pool > ? ORDER BY pool LIMIT ?",
             {pool_id, limit}, [&](const Sqlite::Row& row) -> absl::StatusOr<bool> {
               ASSIGN_OR_RETURN(summaries.emplace_back(),
                                Verified(row, "the summary of pool " + Quote(row.Bytes(2))));
               return true;
             }));
    return summaries;
  }

 private:
  // A query whose callback can fail.
  absl::Status Scan(const char* sql, Sqlite::Values values,
                    absl::FunctionRef<absl::StatusOr<bool>(const Sqlite::Row&)> on_row) {
    const auto scan = [&](Sqlite& sqlite) {
      absl::StatusOr<bool> goes_on = true;
      RETURN_IF_ERROR(sqlite.Query(sql, values, [&](const Sqlite::Row& row) {
        goes_on = on_row(row);
        return goes_on.value_or(false);
      }));
      return goes_on.status();
    };
    if (path_ == kInMemory) {
      const absl::MutexLock lock(&mutex_);
      return scan(sqlite_);
    }
    ASSIGN_OR_RETURN(Sqlite reader, TakeReader());
    absl::Status status = scan(reader);
    const absl::MutexLock lock(&readers_mutex_);
    if (readers_.size() < kMostIdleReaders) readers_.push_back(std::move(reader));
    return status;
  }

  // Reads have connections of their own, so that they need not wait for a sync.
  absl::StatusOr<Sqlite> TakeReader() {
    if (const absl::MutexLock lock(&readers_mutex_); !readers_.empty()) {
      Sqlite reader = std::move(readers_.back());
      readers_.pop_back();
      return reader;
    }
    return Sqlite::Open(path_);
  }

  // The rest run within a transaction.

  absl::Status Run(const char* sql, Sqlite::Values values) {
    return sqlite_.Execute(sql, values).status();
  }

  absl::Status Insert(const Commit& commit) {
    if (!commit.records.empty()) RETURN_IF_ERROR(AdvanceRevision(commit));
    int64_t revision = commit.after_revision;
    for (const std::string& record : commit.records) {
      RETURN_IF_ERROR(Run("INSERT INTO records VALUES (?, ?, ?, ?)",
                          {commit.pool_id, ++revision, record, Checksum(record)}));
    }
    if (commit.snapshot) {
      RETURN_IF_ERROR(Run("REPLACE INTO snapshots VALUES (?, ?, ?)",
                          {commit.pool_id, *commit.snapshot, Checksum(*commit.snapshot)}));
    }
    for (const Receipt& receipt : commit.receipts) RETURN_IF_ERROR(Insert(commit.pool_id, receipt));
    return absl::OkStatus();
  }

  absl::Status AdvanceRevision(const Commit& commit) {
    const char* const sql = commit.after_revision == 0
                                ? "INSERT OR IGNORE INTO pools VALUES (?1, ?2 + ?3, ?4, ?5)"
                                : "UPDATE pools SET revision = ?2 + ?3, bytes = ?4, checksum = ?5 "
                                  "WHERE pool = ?1 AND revision = ?2";
    ASSIGN_OR_RETURN(
        const int changed,
        sqlite_.Execute(sql, {commit.pool_id, commit.after_revision, std::ssize(commit.records),
                              commit.summary, Checksum(commit.summary)}));
    if (changed == 1) return absl::OkStatus();
    return Error(reason::kRevisionMismatch, "the pool has changed in storage; try again");
  }

  absl::Status Insert(const std::string& pool_id, const Receipt& receipt) {
    ASSIGN_OR_RETURN(const int changed,
                     sqlite_.Execute("INSERT OR IGNORE INTO receipts VALUES (?, ?, ?, ?, ?)",
                                     {receipt.request_id, pool_id, receipt.digest, receipt.reply,
                                      Checksum(receipt.reply)}));
    if (changed == 1) return absl::OkStatus();
    return Error(reason::kRequestIdReused, "the request id ", Quote(receipt.request_id),
                 " has been used for another request; choose a new one");
  }

  const std::string path_;
  const std::unique_ptr<DirectoryLock> lock_;
  absl::Mutex mutex_;
  Sqlite sqlite_;  // Guarded by `mutex_`. It alone writes, and so makes checkpoints.
  absl::Mutex readers_mutex_;
  std::vector<Sqlite> readers_;
};

absl::StatusOr<std::unique_ptr<Store>> Open(const std::string& path,
                                            std::unique_ptr<DirectoryLock> lock) {
  absl::StatusOr<Sqlite> sqlite = Sqlite::Open(path);
  RETURN_IF_ERROR(At(path, sqlite.ok() ? Prepare(*sqlite) : sqlite.status()));
  return std::make_unique<SqliteStore>(path, std::move(lock), *std::move(sqlite));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Store>> OpenSqliteStore(const std::filesystem::path& directory) {
  ASSIGN_OR_RETURN(std::unique_ptr<DirectoryLock> lock, DirectoryLock::Acquire(directory));
  // The leading dot keeps SQLite from reading a directory called "file:..." as a URI.
  return Open("." / directory / "matchprobe.db", std::move(lock));
}

absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore() { return Open(kInMemory, nullptr); }

}  // namespace matchprobe::server
