#include "formats/exchange/entries.h"

#include <algorithm>
#include <cmath>

#include "formats/exchange/keys.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

absl::Status CheckFromZeroTo(double most, std::optional<double> value, const char* field,
                             const Place& place) {
  if (!value || (*value >= 0 && *value <= most)) return absl::OkStatus();
  return place.Refuse(place.NameField(field), ": ", *value, " is not from 0 to ", most);
}

absl::Status RefuseSecond(const std::string& what, const Place& first, const Place& second) {
  return second.Refuse(what, " is listed twice, first at ", first.WithinFile());
}

std::string NameArc(const v1::ArcEntry& arc) {
  return absl::StrCat("the arc from donor ", Quote(arc.donor()), " to recipient ",
                      Quote(arc.recipient()));
}

absl::Status SetArcValues(const ArcValues& values, const Place& place, v1::ArcEntry& arc) {
  RETURN_IF_ERROR(CheckFromZeroTo(kMaxScore, values.score, "score", place));
  RETURN_IF_ERROR(CheckFromZeroTo(1, values.probability, "probability", place));
  if (values.score) arc.set_score(*values.score);
  if (values.probability) arc.set_probability(*values.probability);
  if (values.blocked) arc.set_blocked(true);
  if (!values.note.empty()) arc.set_note(values.note);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<double>> FindCpra(
    const std::function<absl::StatusOr<std::optional<double>>(const char*)>& read,
    const Place& place) {
  std::optional<double> found;
  for (const Key& key : kCpraKeys) {
    ASSIGN_OR_RETURN(const std::optional<double> cpra, read(key.name));
    if (cpra && found && cpra != found)
      return place.Refuse("the cPRA is both ", *found, " and ", *cpra);
    if (cpra) found = cpra;
  }
  return found;
}

double RoundCpra(double cpra) { return std::round(cpra * 1e9) / 1e9; }

}  // namespace matchprobe::formats
