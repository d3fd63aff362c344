// The parts of FileReader that read how probes ended.
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "client/formats/columns.h"
#include "client/formats/exchange/failing_transplants.h"
#include "client/formats/pool_files.h"
#include "client/formats/pool_format.h"
#include "client/formats/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

constexpr Column kProbe{"probe", "probeid id"};
constexpr Column kOutcome{"outcome", "result"};
constexpr Column kAbsent{"absent", ""};

Layouts OutcomeLayouts() {
  return {{&kProbe, &kOutcome}, {&kA, &kB, &kOutcome}, {&kDonor, &kRecipient, &kOutcome}};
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

bool IsAboutAnArc(const Table& table, size_t row) {
  const bool has_other_layout = table.Has(kProbe) || (table.Has(kA) && table.Has(kB));
  return !has_other_layout || !table.Cell(row, kDonor).empty() ||
         !table.Cell(row, kRecipient).empty();
}

absl::Status ReadArcTarget(const Table& table, size_t row, v1::OutcomeReport& report) {
  if (const std::string_view probe = table.Cell(row, kProbe); !probe.empty()) {
    report.set_probe_id(std::string(probe));
  } else {
    RETURN_IF_ERROR(table.RequiredCell(row, kDonor).status());
    RETURN_IF_ERROR(table.RequiredCell(row, kRecipient).status());
  }
  report.mutable_arc()->set_donor(std::string(table.Cell(row, kDonor)));
  report.mutable_arc()->set_recipient(std::string(table.Cell(row, kRecipient)));
  return absl::OkStatus();
}

absl::StatusOr<v1::OutcomeReport> ReadReport(const Table& table, size_t row) {
  v1::OutcomeReport report;
  if (IsAboutAnArc(table, row)) {
    RETURN_IF_ERROR(ReadArcTarget(table, row, report));
  } else if (!table.Has(kA) || !table.Has(kB) || !table.Cell(row, kProbe).empty()) {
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

}  // namespace

absl::StatusOr<List<v1::OutcomeReport>> FileReader::Outcomes(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  return OutcomesIn(path, text);
}

absl::StatusOr<v1::Truth> FileReader::Truth(const std::string& path) {
  ASSIGN_OR_RETURN(std::string text, ReadText(path));
  if (StartsAsJson(text) && !Table::HasHeader(text, OutcomeLayouts())) {
    ASSIGN_OR_RETURN(const PoolFile file, RecognizePoolFile(path, std::move(text)));
    return ReadFailingTransplants(file, origins_);
  }
  v1::Truth truth;
  ASSIGN_OR_RETURN(*truth.mutable_reports(), OutcomesIn(path, text));
  return truth;
}

absl::StatusOr<List<v1::OutcomeReport>> FileReader::OutcomesIn(const std::string& path,
                                                               std::string_view text) {
  ASSIGN_OR_RETURN(const Table table,
                   Table::Parse(path, text, OutcomeLayouts(), {&kAbsent}, notify_));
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
