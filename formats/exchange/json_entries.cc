#include "formats/exchange/json_entries.h"

#include "absl/strings/numbers.h"
#include "status/macros.h"

namespace matchprobe::formats {

namespace {

std::optional<v1::Stay> ReadStay(const JsonValue& person) {
  const absl::StatusOr<std::optional<int>> arrival = person["arrival"].Whole();
  const absl::StatusOr<std::optional<int>> departure = person["departure"].Whole();
  const absl::StatusOr<std::vector<std::string>> absences = person["temporary_departures"].Ids();
  if (!arrival.ok() || !departure.ok() || !absences.ok()) return std::nullopt;
  v1::Stay stay;
  stay.set_arrival(arrival->value_or(0));
  if (*departure) stay.set_departure(**departure);
  for (const std::string& period : *absences) {
    if (!absl::SimpleAtoi(period, stay.mutable_absences()->Add())) return std::nullopt;
  }
  if (stay.arrival() < 0 || departure->value_or(stay.arrival()) < stay.arrival())
    return std::nullopt;
  return stay;
}

}  // namespace

absl::Status CheckTopKeys(const JsonValue& root, const char* donors_key, ExchangeBuilder& pool) {
  const std::array keys = {Key{donors_key}, Key{"recipients", "patients"}, Key{"schema"},
                           Key{.name = "failing_transplants", .matters = false}};
  return pool.keys().Check(root.Keys(), root.place(), {keys});
}

absl::StatusOr<JsonArc> ReadJsonArc(const JsonValue& arc, const char* recipient_key,
                                    ExchangeBuilder& pool) {
  const std::array keys = {Key{recipient_key, kTargetWords}, kScoreKey, kProbabilityKey,
                           Key{.name = "matchprobe_note", .matters = false}};
  RETURN_IF_ERROR(pool.keys().Check(arc.Keys(), arc.place(), {keys}));
  JsonArc read;
  ASSIGN_OR_RETURN(read.recipient, arc[recipient_key].Id());
  ASSIGN_OR_RETURN(read.values.score, arc["score"].Number());
  ASSIGN_OR_RETURN(read.values.probability, arc["probability"].Number());
  if (arc.Has("matchprobe_note")) {
    ASSIGN_OR_RETURN(read.values.note, arc["matchprobe_note"].Id());
  }
  return read;
}

Details ReadJsonDetails(const JsonValue& person) {
  Details details;
  for (const Key& key : kBloodKeys) {
    if (person.Has(key.name) && details.blood.empty())
      details.blood = person[key.name].Id().value_or("");
  }
  for (const Key& key : kAgeKeys) {
    if (person.Has(key.name)) details.age = person[key.name].Number().value_or(-1);
  }
  if (std::ranges::none_of(kStayKeys, [&](const Key& key) { return person.Has(key.name); }))
    return details;
  details.stay = ReadStay(person);
  details.has_unreadable = !details.stay;
  return details;
}

absl::StatusOr<std::optional<double>> ReadJsonCpra(const JsonValue& recipient) {
  return FindCpra([&](const char* name) { return recipient[name].Number(); }, recipient.place());
}

}  // namespace matchprobe::formats
