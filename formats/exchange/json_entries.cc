#include "formats/exchange/json_entries.h"

#include "status/macros.h"

namespace matchprobe::formats {

absl::Status CheckTopKeys(const JsonValue& root, const char* donors_key, ExchangeBuilder& pool) {
  const std::array keys = {Key{donors_key}, Key{"recipients", "patients"}, Key{"schema"},
                           Key{.name = "failing_transplants", .matters = false}};
  return pool.keys().Check(root.Keys(), root.place(), {keys});
}

absl::StatusOr<JsonArc> ReadJsonArc(const JsonValue& arc, const char* recipient_key,
                                    ExchangeBuilder& pool) {
  const std::array keys = {Key{recipient_key, kTargetWords}, kScoreKey, kProbabilityKey};
  RETURN_IF_ERROR(pool.keys().Check(arc.Keys(), arc.place(), {keys}));
  JsonArc read;
  ASSIGN_OR_RETURN(read.recipient, arc[recipient_key].Id());
  ASSIGN_OR_RETURN(read.values.score, arc["score"].Number());
  ASSIGN_OR_RETURN(read.values.probability, arc["probability"].Number());
  return read;
}

std::string ReadJsonBlood(const JsonValue& person) {
  for (const Key& key : kBloodKeys) {
    if (person.Has(key.name)) return person[key.name].Id().value_or("");
  }
  return "";
}

absl::StatusOr<std::optional<double>> ReadJsonCpra(const JsonValue& recipient) {
  return FindCpra([&](const char* name) { return recipient[name].Number(); }, recipient.place());
}

}  // namespace matchprobe::formats
