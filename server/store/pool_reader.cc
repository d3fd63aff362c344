#include "server/store/pool_reader.h"

#include <zlib.h>

#include <utility>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

using Row = Connection::Row;

int64_t Checksum(std::string_view bytes) {
  return static_cast<int64_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

absl::StatusOr<std::string> Verified(const Row& row, const std::string& what) {
  if (Checksum(row.Bytes(0)) == row.Integer(1)) return std::string(row.Bytes(0));
  return Error(reason::kDataCorrupt, what, " fails its checksum; restore the data from a backup");
}

absl::StatusOr<Receipt> VerifiedReceipt(const Row& row) {
  ASSIGN_OR_RETURN(std::string reply, Verified(row, "a stored reply"));
  return Receipt{std::string(row.Bytes(2)), std::string(row.Bytes(3)), std::move(reply)};
}

absl::StatusOr<Head> PoolReader::FindHead() const {
  Head head;
  RETURN_IF_ERROR(connection_.Query("SELECT revision, checksum FROM pools WHERE pool = ?1", {key_},
                                    [&](const Row& row) {
                                      head = {row.Integer(0), row.Integer(1)};
                                      return absl::OkStatus();
                                    }));
  return head;
}

absl::StatusOr<std::optional<std::string>> PoolReader::FindSnapshot() const {
  std::optional<std::string> snapshot;
  RETURN_IF_ERROR(connection_.Query(
      "SELECT bytes, checksum FROM snapshots WHERE pool = ?1", {key_}, [&](const Row& row) {
        ASSIGN_OR_RETURN(snapshot, Verified(row, "the pool's snapshot"));
        return absl::OkStatus();
      }));
  return snapshot;
}

absl::StatusOr<std::vector<std::string>> PoolReader::ReadLog(int64_t revision,
                                                             size_t max_bytes) const {
  // A query cannot be stopped halfway, so the sizes come first.
  int64_t count = 0;
  size_t bytes = 0;
  RETURN_IF_ERROR(
      connection_.Query("SELECT length(bytes) FROM records WHERE pool = ?1 AND revision > ?2 ORDER "
                        "BY revision LIMIT 1000",
                        {key_, revision}, [&](const Row& row) {
                          bytes += row.Integer(0);
                          if (count == 0 || bytes <= max_bytes) ++count;
                          return absl::OkStatus();
                        }));
  std::vector<std::string> records;
  RETURN_IF_ERROR(connection_.Query(
      "SELECT bytes, checksum, revision FROM records WHERE pool = ?1 AND revision > ?2 "
      "ORDER BY revision LIMIT ?3",
      {key_, revision, count}, [&](const Row& row) {
        const int64_t expected = revision + std::ssize(records) + 1;
        const std::string what = absl::StrCat("the record of revision ", expected);
        if (row.Integer(2) != expected) {
          return Error(reason::kDataCorrupt, what, " is missing; restore the data from a backup");
        }
        ASSIGN_OR_RETURN(records.emplace_back(), Verified(row, what));
        return absl::OkStatus();
      }));
  return records;
}

absl::StatusOr<std::vector<Receipt>> PoolReader::ReadReceipts() const {
  std::vector<Receipt> receipts;
  RETURN_IF_ERROR(ForEachReceipt([&](Receipt receipt) { receipts.push_back(std::move(receipt)); }));
  return receipts;
}

absl::Status PoolReader::ForEachReceipt(absl::FunctionRef<void(Receipt)> visit) const {
  return connection_.Query(
      "SELECT bytes, checksum, request_id, digest FROM receipts WHERE pool = ?1", {key_},
      [&](const Row& row) {
        ASSIGN_OR_RETURN(Receipt receipt, VerifiedReceipt(row));
        visit(std::move(receipt));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
