#include "formats/origins.h"

#include <set>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

absl::Status Restate(const absl::Status& status, const std::string& where) {
  absl::Status located(status.code(), absl::StrCat(where, ": ", CauseOf(status)));
  located.SetPayload(kReasonKey, absl::Cord(ReasonOf(status)));
  return located;
}

}  // namespace

std::optional<Place> Origins::Of(const std::string& list, size_t entry) const {
  if (const auto found = lines_.find(list); found != lines_.end()) {
    if (entry < found->second.numbers.size()) return found->second[entry];
    entry -= found->second.numbers.size();
  }
  if (const auto found = places_.find(list); found != places_.end() && entry < found->second.size())
    return found->second[entry];
  return std::nullopt;
}

absl::Status Origins::Locate(const absl::Status& status) const {
  // "what_if.participants[3].patience" gives what_if, participants, 3 and patience.
  const std::string field = FieldOf(status);
  const std::vector<std::string> path =
      absl::StrSplit(field, absl::ByAnyChar(".[]"), absl::SkipEmpty());
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    if (const auto file = mirrors_.find(path[i]); file != mirrors_.end()) {
      return Restate(status, file->second + ": " + field.substr(field.find(path[i])));
    }
    size_t entry = 0;
    if (!absl::SimpleAtoi(path[i + 1], &entry)) continue;
    const std::optional<Place> found = Of(path[i], entry);
    if (!found) continue;
    const Place& place = *found;
    if (i + 2 == path.size()) return Restate(status, place.ToString());
    // A table has no nesting.
    const std::string& part = path[i + 2] == "guest" ? path.back() : path[i + 2];
    return Restate(status, place.ToString() + ": " +
                               place.NameField(names_.contains(part) ? names_.at(part) : part));
  }
  return status;
}

List<v1::EntryOrigin> Origins::ToProto() const {
  List<v1::EntryOrigin> origins;
  std::set<std::string> lists;
  for (const auto& [list, places] : places_) lists.insert(list);
  for (const auto& [list, lines] : lines_) lists.insert(list);
  for (const std::string& list : lists) {
    for (size_t i = 0; const std::optional<Place> place = Of(list, i); ++i) {
      v1::EntryOrigin& origin = *origins.Add();
      origin.set_field(absl::StrCat(list, "[", i, "]"));
      *origin.mutable_place() = place->ToProto();
    }
  }
  return origins;
}

}  // namespace matchprobe::formats
