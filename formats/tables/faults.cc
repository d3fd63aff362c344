#include "formats/tables/faults.h"

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"

namespace matchprobe::formats {

bool Faults::Pass(const absl::Status& status) {
  if (status.ok()) return true;
  first_.Update(status);
  if (++count_ <= kMostListed) absl::StrAppend(&lines_, count_ > 1 ? "\n" : "", status.message());
  return false;
}

absl::Status Faults::status() const {
  if (count_ <= 1) return first_;
  absl::Status all(first_.code(), are_enough() ? absl::StrCat(lines_, "\n", kAndMore) : lines_);
  first_.ForEachPayload(
      [&](absl::string_view key, const absl::Cord& value) { all.SetPayload(key, value); });
  return all;
}

}  // namespace matchprobe::formats
