#include "client/formats/exchange/json_entries.h"

#include "status/macros.h"

namespace matchprobe::formats {

absl::StatusOr<ArcValues> ReadJsonArcValues(const JsonValue& arc) {
  ArcValues values;
  ASSIGN_OR_RETURN(values.score, arc["score"].Number());
  ASSIGN_OR_RETURN(values.probability, arc["probability"].Number());
  return values;
}

absl::StatusOr<std::optional<double>> ReadJsonCpra(const JsonValue& recipient) {
  return FindCpra([&](const char* name) { return recipient[name].Number(); }, recipient.place());
}

}  // namespace matchprobe::formats
