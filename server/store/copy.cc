#include "server/store/copy.h"

#include <array>
#include <vector>

#include "status/macros.h"

namespace matchprobe::server {
namespace {

struct Table {
  const char* select;
  const char* insert;
  std::string_view columns;  // For each, `b` for bytes or `i` for an integer.
};

constexpr std::array kTables = {
    Table{"SELECT * FROM pools", "INSERT INTO pools VALUES (?1, ?2, ?3, ?4)", "bibi"},
    Table{"SELECT * FROM records", "INSERT INTO records VALUES (?1, ?2, ?3, ?4)", "bibi"},
    Table{"SELECT * FROM snapshots", "INSERT INTO snapshots VALUES (?1, ?2, ?3)", "bbi"},
    Table{"SELECT * FROM receipts", "INSERT INTO receipts VALUES (?1, ?2, ?3, ?4, ?5)", "bbbbi"}};

absl::Status CopyTable(const Table& table, Connection& source, Connection& target) {
  return source.Query(table.select, {}, [&](const Connection::Row& row) {
    std::vector<Connection::Value> values;
    for (const char type : table.columns) {
      const int column = static_cast<int>(values.size());
      values.push_back(type == 'b' ? Connection::Value(row.Bytes(column)) : row.Integer(column));
    }
    return target.Execute(table.insert, values).status();
  });
}

}  // namespace

absl::Status CopyStore(Database& from, Database& to) {
  return to.Write([&](Connection& target) {
    ASSIGN_OR_RETURN(const int64_t pools, target.QueryInteger("SELECT count(*) FROM pools"));
    if (pools > 0) {
      return absl::FailedPreconditionError(
          "the store has pools already; restore into a new one, or use import for one pool");
    }
    // What is left are the replies to deletions.
    RETURN_IF_ERROR(target.Execute("DELETE FROM receipts", {}).status());
    return from.ReadFrozen([&](Connection& source) {
      for (const Table& table : kTables) RETURN_IF_ERROR(CopyTable(table, source, target));
      return absl::OkStatus();
    });
  });
}

}  // namespace matchprobe::server
