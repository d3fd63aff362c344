#include "server/store/sqlite_database.h"

#include <utility>
#include <vector>

#include "absl/synchronization/mutex.h"
#include "server/store/directory_lock.h"
#include "server/store/sqlite.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

namespace fs = std::filesystem;

constexpr int64_t kApplicationId = 0x4D505242;  // "MPRB"
constexpr const char* kInMemory = ":memory:";
constexpr const char* kBeginImmediate = "BEGIN IMMEDIATE";
constexpr size_t kMostIdleReaders = 16;

constexpr const char* kSqliteSchema = R"sql(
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

std::string SetVersion() { return absl::StrCat("PRAGMA user_version = ", kFormatVersion); }

// Looks before it writes, so that a file that it refuses stays as it was.
absl::Status Prepare(Sqlite& sqlite, Access access, bool has_log) {
  ASSIGN_OR_RETURN(const int64_t tables, sqlite.QueryInteger("SELECT count(*) FROM sqlite_schema"));
  ASSIGN_OR_RETURN(const int64_t application, sqlite.QueryInteger("PRAGMA application_id"));
  ASSIGN_OR_RETURN(const int64_t version, sqlite.QueryInteger("PRAGMA user_version"));
  if ((tables > 0 || access == Access::kReadOnly) && application != kApplicationId) {
    return absl::FailedPreconditionError("this is not a Matchprobe database");
  }
  RETURN_IF_ERROR(CheckFormatVersion(version));
  if (access == Access::kReadOnly) return absl::OkStatus();
  if (has_log) RETURN_IF_ERROR(sqlite.Script("PRAGMA journal_mode = WAL"));
  RETURN_IF_ERROR(sqlite.Script("PRAGMA synchronous = FULL; PRAGMA secure_delete = ON"));
  if (version == kFormatVersion) return absl::OkStatus();
  return sqlite.Transaction(kBeginImmediate, [&](Connection& /*same*/) {
    return sqlite.Script(absl::StrCat(tables > 0 ? "" : kSqliteSchema, "PRAGMA application_id = ",
                                      kApplicationId, "; ", SetVersion()));
  });
}

class SqliteDatabase final : public Database {
 public:
  SqliteDatabase(std::string path, std::unique_ptr<DirectoryLock> lock, Sqlite writer)
      : path_(std::move(path)), lock_(std::move(lock)), writer_(std::move(writer)) {}

  absl::Status Write(Body body) override {
    const absl::MutexLock lock(&mutex_);
    absl::Status status = writer_.Transaction(kBeginImmediate, body);
    // A commit whose sync failed is whole in the log, unseen until a restart would bring it back.
    // Any later commit takes its place there.
    if (absl::IsUnavailable(status)) writer_.Script(SetVersion()).IgnoreError();
    NoteDamage(writer_);
    return status;
  }

  absl::Status Read(Body body) override {
    return WithReader([&](Sqlite& reader) { return body(reader); });
  }

  absl::Status ReadFrozen(Body body) override {
    return WithReader([&](Sqlite& reader) { return reader.Transaction("BEGIN", body); });
  }

  // The mark is a table, so that it outlasts a crash.
  absl::Status MarkForScrub(Connection& connection) override {
    if (path_ == kInMemory) return absl::OkStatus();
    return connection.Execute("CREATE TABLE IF NOT EXISTS unscrubbed (nothing_here)", {}).status();
  }

  absl::StatusOr<bool> Scrub() override {
    const absl::MutexLock lock(&mutex_);
    ASSIGN_OR_RETURN(const bool is_emptied, writer_.EmptyLog(absl::Milliseconds(100)));
    ASSIGN_OR_RETURN(
        const int64_t marks,
        writer_.QueryInteger("SELECT count(*) FROM sqlite_schema WHERE name = 'unscrubbed'"));
    if (!is_emptied || marks == 0) return is_emptied;
    RETURN_IF_ERROR(writer_.Transaction(kBeginImmediate, [&](Connection& /*same*/) {
      RETURN_IF_ERROR(writer_.ZeroUnusedSpace());
      return writer_.Script("DROP TABLE unscrubbed");
    }));
    return true;
  }

  absl::Status CheckStructure(const std::stop_token& stop) override {
    if (path_ == kInMemory) return absl::OkStatus();
    // A connection that is in use would answer from its cache.
    ASSIGN_OR_RETURN(Sqlite reader, Sqlite::Open(path_, Access::kReadOnly));
    absl::Status status = reader.CheckIntegrity(stop);
    NoteDamage(reader);
    return status;
  }

  absl::Status damage() const override {
    const absl::MutexLock lock(&damage_mutex_);
    return damage_;
  }

 private:
  void NoteDamage(const Sqlite& connection) {
    if (connection.damage().ok()) return;
    const absl::MutexLock lock(&damage_mutex_);
    damage_.Update(connection.damage());
  }

  // Reads have connections of their own, so that they need not wait for a sync.
  absl::Status WithReader(absl::FunctionRef<absl::Status(Sqlite&)> read) {
    if (path_ == kInMemory) {
      const absl::MutexLock lock(&mutex_);
      return read(writer_);
    }
    ASSIGN_OR_RETURN(Sqlite reader, TakeReader());
    absl::Status status = read(reader);
    NoteDamage(reader);
    const absl::MutexLock lock(&readers_mutex_);
    if (readers_.size() < kMostIdleReaders) readers_.push_back(std::move(reader));
    return status;
  }

  absl::StatusOr<Sqlite> TakeReader() {
    if (const absl::MutexLock lock(&readers_mutex_); !readers_.empty()) {
      Sqlite reader = std::move(readers_.back());
      readers_.pop_back();
      return reader;
    }
    return Sqlite::Open(path_, Access::kReadOnly);
  }

  const std::string path_;
  const std::unique_ptr<DirectoryLock> lock_;
  absl::Mutex mutex_;
  Sqlite writer_;  // Guarded by `mutex_`. It alone makes checkpoints, the last as it closes.
  absl::Mutex readers_mutex_;
  std::vector<Sqlite> readers_;
  mutable absl::Mutex damage_mutex_;
  absl::Status damage_;
};

absl::StatusOr<std::unique_ptr<Database>> Open(const std::string& path, Access access,
                                               std::unique_ptr<DirectoryLock> lock) {
  if (std::error_code error; access == Access::kReadOnly && !fs::is_regular_file(path, error)) {
    return absl::NotFoundError(path + ": " + (error ? error.message() : "this is not a file"));
  }
  absl::StatusOr<Sqlite> sqlite = Sqlite::Open(path, access);
  RETURN_IF_ERROR(At(
      path, sqlite.ok() ? Prepare(*sqlite, access, /*has_log=*/lock != nullptr) : sqlite.status()));
  return std::make_unique<SqliteDatabase>(path, std::move(lock), *std::move(sqlite));
}

// The leading dot keeps SQLite from reading a name such as "file:..." as a URI.
std::string AsPlainPath(const fs::path& path) { return "." / path; }

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenDataDirectory(const fs::path& directory,
                                                            Access access) {
  std::unique_ptr<DirectoryLock> lock;
  if (access == Access::kReadWrite) {
    ASSIGN_OR_RETURN(lock, DirectoryLock::Acquire(directory));
  }
  return Open(AsPlainPath(directory / "matchprobe.db"), access, std::move(lock));
}

absl::StatusOr<std::unique_ptr<Database>> OpenArchive(const fs::path& file, Access access) {
  return Open(AsPlainPath(file), access, nullptr);
}

absl::StatusOr<std::unique_ptr<Database>> OpenMemoryDatabase() {
  return Open(kInMemory, Access::kReadWrite, nullptr);
}

}  // namespace matchprobe::server
