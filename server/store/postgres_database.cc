#include "server/store/postgres_database.h"

#include <zlib.h>

#include <utility>
#include <vector>

#include "absl/synchronization/mutex.h"
#include "server/store/postgres.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

constexpr int kWriters = 2;
constexpr int kReaders = 6;
constexpr int kReservers = 8;

// How long the database may be silent: over a lookup, a wait for a lock, and work on a large pool.
constexpr absl::Duration kBrief = absl::Seconds(10);
constexpr absl::Duration kLockWait = absl::Seconds(25);
constexpr absl::Duration kLong = absl::Minutes(2);

// The first halves of our advisory locks' keys.
constexpr int kSchemaLock = 0x4D505253;  // "MPRS"
constexpr int kPoolLock = 0x4D505250;    // "MPRP"

constexpr const char* kSchema = R"sql(
  CREATE TABLE format (version BIGINT NOT NULL);
  CREATE TABLE pools (
    pool BYTEA PRIMARY KEY, revision BIGINT NOT NULL,
    bytes BYTEA NOT NULL, checksum BIGINT NOT NULL);
  CREATE TABLE records (
    pool BYTEA NOT NULL, revision BIGINT NOT NULL,
    bytes BYTEA NOT NULL, checksum BIGINT NOT NULL, PRIMARY KEY (pool, revision));
  CREATE TABLE snapshots (pool BYTEA PRIMARY KEY, bytes BYTEA NOT NULL, checksum BIGINT NOT NULL);
  CREATE TABLE receipts (
    request_id BYTEA PRIMARY KEY, pool BYTEA NOT NULL, digest BYTEA NOT NULL,
    bytes BYTEA NOT NULL, checksum BIGINT NOT NULL);
  CREATE INDEX receipts_by_pool ON receipts (pool);
  -- Compressing a large pool takes longer than writing it.
  ALTER TABLE records ALTER bytes SET STORAGE EXTERNAL;
  ALTER TABLE snapshots ALTER bytes SET STORAGE EXTERNAL;
)sql";

// A replica that has frozen loses its locks before the others tire of waiting. Commits are synced
// whatever the database's default, and a stronger setting than `on` stays.
constexpr const char* kSession = R"sql(
  SET search_path = matchprobe;
  SET default_transaction_isolation = 'read committed';
  SET idle_in_transaction_session_timeout = '10s';
  SET lock_timeout = '20s';
  SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off';
)sql";

// At most so many connections, each lent to one thread at a time.
class ConnectionPool {
 public:
  // The pool must outlive it.
  using Loan = std::shared_ptr<Postgres>;

  ConnectionPool(std::string url, int size) : url_(std::move(url)), free_(size) {}

  absl::StatusOr<Loan> Borrow(absl::Duration patience) {
    absl::ReleasableMutexLock lock(&mutex_);
    mutex_.Await(absl::Condition(+[](int* free) { return *free > 0; }, &free_));
    --free_;
    std::unique_ptr<Postgres> postgres;
    for (; !idle_.empty() && !postgres; idle_.pop_back()) {
      if (idle_.back()->IsReady()) postgres = std::move(idle_.back());
    }
    lock.Release();
    if (!postgres) {
      absl::StatusOr<Postgres> made = Postgres::Connect(url_);
      if (made.ok()) made->set_patience(patience);
      if (absl::Status status = made.ok() ? made->Script(kSession) : made.status(); !status.ok()) {
        TakeBack(nullptr);
        return status;
      }
      postgres = std::make_unique<Postgres>(*std::move(made));
    }
    postgres->set_patience(patience);
    return Loan(postgres.release(),
                [this](Postgres* lent) { TakeBack(std::unique_ptr<Postgres>(lent)); });
  }

 private:
  void TakeBack(std::unique_ptr<Postgres> postgres) {
    const absl::MutexLock lock(&mutex_);
    if (postgres) idle_.push_back(std::move(postgres));
    ++free_;
  }

  const std::string url_;
  absl::Mutex mutex_;
  int free_;
  std::vector<std::unique_ptr<Postgres>> idle_;
};

std::string BeginWithLock(int kind, int32_t number) {
  return absl::StrCat("BEGIN; SELECT pg_advisory_xact_lock(", kind, ", '", number, "')");
}

absl::Status CheckIsSafeToWrite(Connection& connection) {
  return connection.Query(
      "SELECT version, current_setting('fsync')::boolean FROM format", {},
      [](const Connection::Row& row) {
        if (row.Integer(1) != 0) return CheckFormatVersion(row.Integer(0));
        return absl::FailedPreconditionError(
            "the database runs with fsync off, so a power cut would lose outcomes; turn it on");
      });
}

class PostgresDatabase final : public Database {
 public:
  explicit PostgresDatabase(const std::string& url)
      : writers_(url, kWriters), readers_(url, kReaders), reservers_(url, kReservers) {}

  absl::Status Prepare(Access access) {
    ASSIGN_OR_RETURN(const auto postgres, writers_.Borrow(kLong));
    // Replicas may start together.
    return postgres->Transaction(BeginWithLock(kSchemaLock, 0), [&](Connection& connection) {
      ASSIGN_OR_RETURN(const int64_t has_tables,
                       connection.QueryInteger("SELECT count(*) FROM pg_tables WHERE schemaname = "
                                               "'matchprobe' AND tablename = 'format'"));
      if (has_tables != 0 && access == Access::kReadWrite) return CheckIsSafeToWrite(connection);
      if (has_tables != 0) {
        ASSIGN_OR_RETURN(const int64_t version,
                         connection.QueryInteger("SELECT version FROM format"));
        return CheckFormatVersion(version);
      }
      if (access == Access::kReadOnly)
        return absl::NotFoundError("the database has no Matchprobe data");
      // Even with IF NOT EXISTS, creating a schema would take a right that its owner need not have.
      ASSIGN_OR_RETURN(const int64_t has_schema,
                       connection.QueryInteger(
                           "SELECT count(*) FROM pg_namespace WHERE nspname = 'matchprobe'"));
      RETURN_IF_ERROR(
          postgres->Script(absl::StrCat(has_schema != 0 ? "" : "CREATE SCHEMA matchprobe;", kSchema,
                                        "INSERT INTO format VALUES (", kFormatVersion, ")")));
      return CheckIsSafeToWrite(connection);
    });
  }

  absl::Status Write(Body body) override {
    ASSIGN_OR_RETURN(const auto postgres, writers_.Borrow(kLong));
    return postgres->Transaction("BEGIN", [&](Connection& connection) {
      // Either may change under a running server.
      if (const absl::Status status = CheckIsSafeToWrite(connection); !status.ok()) {
        return absl::IsFailedPrecondition(status) ? Error(reason::kStorageFailed, status.message())
                                                  : absl::Status(status);
      }
      return body(connection);
    });
  }

  absl::Status Read(Body body) override {
    ASSIGN_OR_RETURN(const auto postgres, readers_.Borrow(kBrief));
    return body(*postgres);
  }

  absl::Status ReadFrozen(Body body) override {
    ASSIGN_OR_RETURN(const auto postgres, readers_.Borrow(kLong));
    return postgres->Transaction(
        "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; "
        "SET LOCAL idle_in_transaction_session_timeout = '10min'",
        body);
  }

  bool is_shared() const override { return true; }

  absl::StatusOr<Reservation> Reserve(const std::string& key) override {
    ASSIGN_OR_RETURN(const auto postgres, reservers_.Borrow(kLockWait));
    Reservation reservation(postgres.get(), [loan = postgres](void* /*same*/) mutable {
      loan->Script("ROLLBACK").IgnoreError();  // A broken connection holds no lock.
      loan.reset();  // A weak pointer would keep this function, and so the loan, alive.
    });
    const uLong hash = crc32_z(0, reinterpret_cast<const Bytef*>(key.data()), key.size());
    RETURN_IF_ERROR(postgres->Script(BeginWithLock(kPoolLock, static_cast<int32_t>(hash))));
    return reservation;
  }

 private:
  // Apart, because whoever has reserved a pool must still be able to read and write.
  ConnectionPool writers_;
  ConnectionPool readers_;
  ConnectionPool reservers_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenPostgres(const std::string& url, Access access) {
  auto database = std::make_unique<PostgresDatabase>(url);
  RETURN_IF_ERROR(database->Prepare(access));
  return database;
}

}  // namespace matchprobe::server
