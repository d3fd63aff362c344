#include "server/store/sqlite.h"

#include <sqlite3.h>

#include "absl/cleanup/cleanup.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

int Bind(sqlite3_stmt* statement, int index, const Sqlite::Value& value) {
  if (const auto* integer = std::get_if<int64_t>(&value)) {
    return sqlite3_bind_int64(statement, index, *integer);
  }
  // A null pointer would bind NULL.
  const std::string_view bytes = std::get<std::string_view>(value);
  return sqlite3_bind_blob64(statement, index, bytes.empty() ? "" : bytes.data(), bytes.size(),
                             SQLITE_STATIC);
}

}  // namespace

int64_t Sqlite::Row::Integer(int column) const { return sqlite3_column_int64(statement_, column); }

std::string_view Sqlite::Row::Bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  if (data == nullptr) return {};
  return {data, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

void Sqlite::Closer::operator()(sqlite3* database) const { sqlite3_close_v2(database); }

void Sqlite::Closer::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

absl::StatusOr<Sqlite> Sqlite::Open(const std::string& path) {
  sqlite3* database = nullptr;
  const int code =
      sqlite3_open_v2(path.c_str(), &database,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  Sqlite sqlite;
  sqlite.database_.reset(database);
  RETURN_IF_ERROR(sqlite.Check(code));
  // Someone may be reading the file with the sqlite3 shell.
  constexpr int kBusyMilliseconds = 5000;
  sqlite3_busy_timeout(database, kBusyMilliseconds);
  return sqlite;
}

absl::Status Sqlite::Script(const std::string& sql) {
  return Check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

absl::Status Sqlite::Query(const char* sql, Values values,
                           absl::FunctionRef<bool(const Row&)> on_row) {
  if (!statements_.contains(sql)) {
    sqlite3_stmt* prepared = nullptr;
    RETURN_IF_ERROR(Check(sqlite3_prepare_v2(database_.get(), sql, -1, &prepared, nullptr)));
    statements_[sql].reset(prepared);
  }
  sqlite3_stmt* const statement = statements_[sql].get();
  const absl::Cleanup reset = [statement] {
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
  };
  int index = 0;
  for (const Value& value : values) RETURN_IF_ERROR(Check(Bind(statement, ++index, value)));
  int code = sqlite3_step(statement);
  while (code == SQLITE_ROW && on_row(Row(statement))) code = sqlite3_step(statement);
  return Check(code);
}

absl::StatusOr<int> Sqlite::Execute(const char* sql, Values values) {
  RETURN_IF_ERROR(Query(sql, values, [](const Row&) { return true; }));
  return sqlite3_changes(database_.get());
}

absl::Status Sqlite::Transaction(absl::FunctionRef<absl::Status()> body) {
  RETURN_IF_ERROR(Execute("BEGIN IMMEDIATE", {}).status());
  absl::Status status = body();
  if (status.ok()) status = Execute("COMMIT", {}).status();
  // SQLite has rolled back by itself after some errors, and not after others.
  if (sqlite3_get_autocommit(database_.get()) == 0) status.Update(Script("ROLLBACK"));
  return status;
}

absl::Status Sqlite::Check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return absl::OkStatus();
  const char* const message = sqlite3_errmsg(database_.get());
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) {
    return Error(reason::kDataCorrupt, "the database is damaged (", message,
                 "); restore it from a backup");
  }
  return Error(reason::kStorageFailed, "storage failed: ", message);
}

}  // namespace matchprobe::server
