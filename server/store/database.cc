#include "server/store/database.h"

#include "absl/strings/str_cat.h"
#include "status/macros.h"

namespace matchprobe::server {

absl::Status CheckFormatVersion(int64_t version) {
  if (version <= kFormatVersion) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat("the data has format version ", version,
                                                    ", and this server knows only up to ",
                                                    kFormatVersion, "; use a newer matchprobed"));
}

absl::StatusOr<int64_t> Connection::QueryInteger(const char* sql, Values values) {
  int64_t value = 0;
  RETURN_IF_ERROR(Query(sql, values, [&](const Row& row) {
    value = row.Integer(0);
    return absl::OkStatus();
  }));
  return value;
}

absl::StatusOr<Database::Reservation> Database::Reserve(const std::string& /*key*/) {
  return Reservation();
}

}  // namespace matchprobe::server
