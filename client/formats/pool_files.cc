#include "client/formats/pool_files.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "client/formats/numbers.h"
#include "client/formats/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

constexpr Column kA{"a", "persona participanta ida person1 participant1 id1"};
constexpr Column kB{"b", "personb participantb idb person2 participant2 id2"};
constexpr Column kProbability{"probability", "p prob chance"};
constexpr Column kWeight{"weight", "w score value"};
constexpr Column kId{"id", "person participant personid participantid name"};
constexpr Column kPatience{"patience", "t timeout"};
constexpr Column kProbe{"probe", "probeid id"};
constexpr Column kOutcome{"outcome", "result"};
constexpr Column kAbsent{"absent", ""};

absl::Status ReadMembers(const Table& table, size_t row, auto& pair) {
  ASSIGN_OR_RETURN(*pair.mutable_a(), table.RequiredCell(row, kA));
  ASSIGN_OR_RETURN(*pair.mutable_b(), table.RequiredCell(row, kB));
  return absl::OkStatus();
}

// New pairs need a probability, and a weight if any pair has one: to give the others 1 would be a
// guess.
absl::Status CheckFilled(const Table& table) {
  const bool has_weights = !std::ranges::all_of(table.Cells(kWeight), &std::string::empty);
  for (size_t row = 0; row < table.size(); ++row) {
    RETURN_IF_ERROR(table.RequiredCell(row, kProbability).status());
    if (has_weights) RETURN_IF_ERROR(table.RequiredCell(row, kWeight).status());
  }
  return absl::OkStatus();
}

absl::Status ReadAbsent(const Table& table, size_t row, v1::OutcomeReport& report) {
  const std::string absent(table.Cell(row, kAbsent));
  const std::array members = {table.Cell(row, kA), table.Cell(row, kB)};
  if (Simplify(absent) != "both" || absent == members[0] || absent == members[1]) {
    if (!absent.empty()) report.add_absent(absent);
    return absl::OkStatus();
  }
  for (const std::string_view member : members) {
    if (member.empty()) return table.ErrorAt(row, kAbsent, "\"both\" needs the columns a and b");
    report.add_absent(std::string(member));
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::OutcomeReport> ReadReport(const Table& table, size_t row) {
  v1::OutcomeReport report;
  if (!table.Has(kA) || !table.Has(kB) || !table.Cell(row, kProbe).empty()) {
    ASSIGN_OR_RETURN(*report.mutable_probe_id(), table.RequiredCell(row, kProbe));
    for (const Column* member : {&kA, &kB}) {
      if (!table.Cell(row, *member).empty())
        report.add_participants(std::string(table.Cell(row, *member)));
    }
  } else {
    RETURN_IF_ERROR(ReadMembers(table, row, *report.mutable_pair()));
  }
  const absl::StatusOr<v1::Outcome> outcome = ParseOutcome(table.Cell(row, kOutcome));
  if (!outcome.ok()) return table.ErrorAt(row, kOutcome, std::string(outcome.status().message()));
  report.set_outcome(*outcome);
  RETURN_IF_ERROR(ReadAbsent(table, row, report));
  return report;
}

// With no list of people to check against, a slip of the keyboard would make a new participant.
void PointOutLookAlikes(const std::string& path, const List<v1::ParticipantEntry>& people,
                        const Notify& notify) {
  absl::flat_hash_map<std::string, const std::string*> by_look;
  int notices_left = 5;
  for (const v1::ParticipantEntry& person : people) {
    const std::string& first = *by_look.emplace(LookOf(person.id()), &person.id()).first->second;
    if (first == person.id()) continue;
    notify(absl::StrCat(path, ": ", Quote(first), " and ", Quote(person.id()),
                        " look alike, but count as two participants"));
    if (--notices_left == 0) return;
  }
}

}  // namespace

absl::StatusOr<List<v1::PairEntry>> FileReader::Pairs(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table, Open(path, {{&kA, &kB, &kProbability}}, {&kWeight}));
  RETURN_IF_ERROR(CheckFilled(table));
  return PairsOf(table);
}

absl::StatusOr<List<v1::PairEntry>> FileReader::PairChanges(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table,
                   Open(path, {{&kA, &kB, &kProbability}, {&kA, &kB, &kWeight}}, {}));
  return PairsOf(table);
}

absl::StatusOr<List<v1::PairKey>> FileReader::PairKeys(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table, Open(path, {{&kA, &kB}}, {}));
  List<v1::PairKey> keys;
  for (size_t row = 0; row < table.size(); ++row) {
    RETURN_IF_ERROR(ReadMembers(table, row, *keys.Add()));
    origins_.Add("pairs", table.place(row));
  }
  return keys;
}

absl::StatusOr<List<v1::ParticipantEntry>> FileReader::People(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table, Open(path, {{&kId}}, {&kPatience}));
  const NumberReader numbers(table, {&kPatience});
  List<v1::ParticipantEntry> people;
  for (size_t row = 0; row < table.size(); ++row) {
    v1::ParticipantEntry& person = *people.Add();
    ASSIGN_OR_RETURN(*person.mutable_id(), table.RequiredCell(row, kId));
    ASSIGN_OR_RETURN(const std::optional<int> patience, numbers.ReadWhole(row, kPatience));
    if (patience) person.set_patience(*patience);
    origins_.Add("participants", table.place(row));
  }
  return people;
}

absl::StatusOr<List<v1::OutcomeReport>> FileReader::Outcomes(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table,
                   Open(path, {{&kProbe, &kOutcome}, {&kA, &kB, &kOutcome}}, {&kAbsent}));
  List<v1::OutcomeReport> reports;
  int blank_count = 0;
  for (size_t row = 0; row < table.size(); ++row) {
    if (Trim(table.Cell(row, kOutcome)).empty()) {
      ++blank_count;
      continue;
    }
    ASSIGN_OR_RETURN(v1::OutcomeReport report, ReadReport(table, row));
    if (report.outcome() == v1::OUTCOME_PENDING) continue;
    *reports.Add() = std::move(report);
    origins_.Add("reports", table.place(row));
  }
  if (blank_count > 0) notify_(absl::StrCat(path, ": rows with no outcome: ", blank_count));
  return reports;
}

absl::StatusOr<v1::PairingContents> FileReader::Pool(const std::string& pairs_path,
                                                     const std::optional<std::string>& people_path,
                                                     bool add_unlisted) {
  v1::PairingContents contents;
  ASSIGN_OR_RETURN(*contents.mutable_pairs(), Pairs(pairs_path));
  if (people_path) {
    ASSIGN_OR_RETURN(*contents.mutable_participants(), People(*people_path));
    if (!add_unlisted) return contents;
  }
  absl::flat_hash_set<std::string> known;
  for (const v1::ParticipantEntry& person : contents.participants()) known.insert(person.id());
  for (int i = 0; i < contents.pairs_size(); ++i) {
    for (const std::string* id : {&contents.pairs(i).a(), &contents.pairs(i).b()}) {
      if (!known.insert(*id).second) continue;
      contents.add_participants()->set_id(*id);
      origins_.Add("participants", origins_.Of("pairs", i));
    }
  }
  PointOutLookAlikes(pairs_path, contents.participants(), notify_);
  return contents;
}

absl::StatusOr<Table> FileReader::Open(const std::string& path, const Layouts& layouts,
                                       const std::vector<const Column*>& optional) const {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  return Table::Parse(path, text, layouts, optional, notify_);
}

absl::StatusOr<List<v1::PairEntry>> FileReader::PairsOf(const Table& table) {
  const NumberReader numbers(table, {&kProbability, &kWeight});
  List<v1::PairEntry> pairs;
  for (size_t row = 0; row < table.size(); ++row) {
    v1::PairEntry& pair = *pairs.Add();
    RETURN_IF_ERROR(ReadMembers(table, row, pair));
    ASSIGN_OR_RETURN(const std::optional<double> probability, numbers.Read(row, kProbability));
    ASSIGN_OR_RETURN(const std::optional<double> weight, numbers.Read(row, kWeight));
    if (probability) pair.set_probability(*probability);
    if (weight) pair.set_weight(*weight);
    origins_.Add("pairs", table.place(row));
  }
  return pairs;
}

absl::StatusOr<v1::Outcome> ParseOutcome(std::string_view word) {
  constexpr std::array kNames = {
      std::pair{v1::OUTCOME_SUCCESS, "success succeeded match matched yes y pass passed true"},
      std::pair{v1::OUTCOME_FAILURE, "failure fail failed nomatch no n false"},
      std::pair{v1::OUTCOME_NO_SHOW, "noshow"},
      std::pair{v1::OUTCOME_CANCELLED, "cancelled canceled cancel"},
      std::pair{v1::OUTCOME_PENDING, "pending"}};
  word = Trim(word);
  if (word == "1" || word == "0") return word == "1" ? v1::OUTCOME_SUCCESS : v1::OUTCOME_FAILURE;
  // Only what joins words is dropped, so that "yes?" is no success.
  const std::string simple = absl::StrReplaceAll(absl::AsciiStrToLower(std::string(word)),
                                                 {{"-", ""}, {"_", ""}, {" ", ""}});
  for (const auto& [outcome, names] : kNames) {
    if (IsAmong(simple, names)) return outcome;
  }
  return Error(reason::kInvalidValue, Quote(word),
               " is not an outcome; write success, failure, no-show or cancelled");
}

}  // namespace matchprobe::formats
