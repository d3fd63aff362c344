#include "client/formats/origins.h"

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "status/reason.h"

namespace matchprobe::formats {

absl::Status Origins::Locate(const absl::Status& status) const {
  // "what_if.participants[3].patience" gives what_if, participants, 3 and patience.
  const std::string field = FieldOf(status);
  const std::vector<std::string> path =
      absl::StrSplit(field, absl::ByAnyChar(".[]"), absl::SkipEmpty());
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    const auto list = places_.find(path[i]);
    size_t entry = 0;
    if (list == places_.end() || !absl::SimpleAtoi(path[i + 1], &entry) ||
        entry >= list->second.size()) {
      continue;
    }
    const Place& place = list->second[entry];
    const std::string part = i + 2 < path.size() ? place.NameField(path[i + 2]) + ": " : "";
    absl::Status located(status.code(),
                         absl::StrCat(place.ToString(), ": ", part, CauseOf(status)));
    located.SetPayload(kReasonKey, absl::Cord(ReasonOf(status)));
    return located;
  }
  return status;
}

}  // namespace matchprobe::formats
