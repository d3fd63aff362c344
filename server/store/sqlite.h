// One SQLite connection, with statuses for errors and bound parameters for every value. It is not
// thread-safe.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

struct sqlite3;
struct sqlite3_stmt;

namespace matchprobe::server {

class Sqlite {
 public:
  // Bytes are bound as blobs, so that they compare in byte order and may hold anything.
  using Value = std::variant<int64_t, std::string_view>;
  using Values = std::initializer_list<Value>;

  // Valid until its callback returns.
  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
    int64_t Integer(int column) const;
    std::string_view Bytes(int column) const;

   private:
    sqlite3_stmt* statement_;
  };

  static absl::StatusOr<Sqlite> Open(const std::string& path);

  // Runs statements that take no values.
  absl::Status Script(const std::string& sql);
  // Runs one statement, calling `on_row` until that returns false. `sql` must be a literal.
  absl::Status Query(const char* sql, Values values, absl::FunctionRef<bool(const Row&)> on_row);
  // Runs one statement, and returns how many rows it changed.
  absl::StatusOr<int> Execute(const char* sql, Values values);
  // Commits what `body` does, unless that fails.
  absl::Status Transaction(absl::FunctionRef<absl::Status()> body);

 private:
  struct Closer {
    void operator()(sqlite3* database) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  Sqlite() = default;
  absl::Status Check(int code) const;

  std::unique_ptr<sqlite3, Closer> database_;
  absl::flat_hash_map<const char*, std::unique_ptr<sqlite3_stmt, Closer>> statements_;
};

}  // namespace matchprobe::server
