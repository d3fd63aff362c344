// The part of FileReader that reads guests' answers.
#include <map>

#include "formats/file_reader.h"
#include "formats/files.h"
#include "formats/pools/outcome_words.h"
#include "formats/tables/columns.h"
#include "formats/text/text.h"
#include "status/macros.h"

namespace matchprobe::formats {

namespace {

constexpr Column kAAnswer{"a_answer", "answera", Column::Holds::kWords};
constexpr Column kBAnswer{"b_answer", "answerb", Column::Holds::kWords};
constexpr Column kFrom{"from", "guest", Column::Holds::kPeople};
constexpr Column kTo{"to", "partner", Column::Holds::kPeople};
constexpr Column kAnswer{"answer", "decision", Column::Holds::kWords};
// A form's own column "id" numbers its rows.
constexpr Column kDate{"probe", "probeid", Column::Holds::kIds};

// Adds what a cell says of one guest: their answer, that they were absent, or that the date was
// cancelled.
absl::Status ReadSide(const Table& table, size_t row, const Column& column,
                      const std::string& guest, v1::OutcomeReport& report) {
  const std::string_view word = Trim(table.Cell(row, column));
  if (word.empty()) return absl::OkStatus();
  const v1::Outcome outcome = Simplify(word) == "absent"
                                  ? v1::OUTCOME_NO_SHOW
                                  : ParseOutcome(word).value_or(v1::OUTCOME_PENDING);
  if (outcome == v1::OUTCOME_NO_SHOW) report.add_absent(guest);
  if (outcome == v1::OUTCOME_NO_SHOW || outcome == v1::OUTCOME_CANCELLED) {
    report.set_outcome(report.absent().empty() ? v1::OUTCOME_CANCELLED : v1::OUTCOME_NO_SHOW);
    return absl::OkStatus();
  }
  const absl::StatusOr<v1::Answer> answer = ParseAnswer(word);
  if (!answer.ok())
    return table.ErrorAt(row, column,
                         absl::StrCat(answer.status().message(), ", or absent or cancelled"));
  v1::GuestAnswer& given = *report.add_answers();
  given.set_participant_id(guest);
  given.set_answer(*answer);
  return absl::OkStatus();
}

// It has neither answers nor an outcome if the row is blank.
absl::StatusOr<v1::OutcomeReport> ReadAnswers(const Table& table, size_t row) {
  const bool has_both =
      table.Has(kA) && table.Has(kB) && table.Has(kAAnswer) && table.Has(kBAnswer);
  const std::vector<const Column*> answers =
      has_both ? std::vector{&kAAnswer, &kBAnswer} : std::vector{&kAnswer};
  v1::OutcomeReport report;
  if (std::ranges::all_of(
          answers, [&](const Column* column) { return Trim(table.Cell(row, *column)).empty(); }))
    return report;
  std::array<std::string, 2> guests;
  ASSIGN_OR_RETURN(guests[0], table.RequiredCell(row, has_both ? kA : kFrom));
  ASSIGN_OR_RETURN(guests[1], table.RequiredCell(row, has_both ? kB : kTo));
  if (const std::string label(table.Cell(row, kDate)); !label.empty()) {
    report.set_probe_id(label);
    report.mutable_participants()->Assign(guests.begin(), guests.end());
  } else {
    report.mutable_pair()->set_a(guests[0]);
    report.mutable_pair()->set_b(guests[1]);
  }
  for (size_t side = 0; side < answers.size(); ++side)
    RETURN_IF_ERROR(ReadSide(table, row, *answers[side], guests[side], report));
  return report;
}

// The same for the two rows about one date.
std::vector<std::string> KeyOf(const v1::OutcomeReport& report) {
  if (report.has_probe_id()) return {report.probe_id()};
  return {std::min(report.pair().a(), report.pair().b()),
          std::max(report.pair().a(), report.pair().b())};
}

}  // namespace

absl::StatusOr<List<v1::OutcomeReport>> FileReader::Answers(const std::string& path) {
  const Layouts of_answers = {{&kA, &kB, &kAAnswer, &kBAnswer}, {&kFrom, &kTo, &kAnswer}};
  Layouts any = of_answers;
  any.insert(any.end(), {{&kProbe, &kOutcome}, {&kA, &kB, &kOutcome}});
  ASSIGN_OR_RETURN(const std::string text, ReadText(path, reading_, WithHeader(any, reading_)));
  if (!Table::HasHeader(text, of_answers, reading_) && Table::HasHeader(text, any, reading_))
    return OutcomesIn(path, text);
  ASSIGN_OR_RETURN(const Table table, Table::Parse(path, text, of_answers, {&kDate}, reading_));

  List<v1::OutcomeReport> reports;
  std::map<std::vector<std::string>, v1::OutcomeReport*> no_shows;
  int blank_count = 0;
  RETURN_IF_ERROR(table.ForEachRow([&](size_t row) -> absl::Status {
    ASSIGN_OR_RETURN(v1::OutcomeReport report, ReadAnswers(table, row));
    if (report.target_case() == v1::OutcomeReport::TARGET_NOT_SET) {
      ++blank_count;
    } else if (!report.absent().empty() && no_shows.contains(KeyOf(report))) {
      no_shows[KeyOf(report)]->mutable_absent()->MergeFrom(report.absent());
    } else {
      v1::OutcomeReport& kept = *reports.Add() = std::move(report);
      if (!kept.absent().empty()) no_shows[KeyOf(kept)] = &kept;
      origins_.Add("reports", table.place(row));
    }
    return absl::OkStatus();
  }));
  origins_.Rename("answers",
                  std::string(table.Has(kAnswer) ? kAnswer.name : "a_answer or b_answer"));
  if (blank_count > 0) reading_.notify(absl::StrCat(path, ": rows with no answer: ", blank_count));
  return reports;
}

}  // namespace matchprobe::formats
