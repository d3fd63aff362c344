#include "formats/pools/attendance.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "formats/tables/table.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

bool ParseSpan(absl::string_view word, v1::RoundSpan& span) {
  const size_t dash = word.find_first_of("-+");
  // 1+3 could be two rounds or three.
  if (std::min(word.find('+'), word.size()) < word.size() - 1) return false;
  int first = 1;
  if (dash != 0 && !absl::SimpleAtoi(word.substr(0, dash), &first)) return false;
  span.set_first(first);
  if (dash == word.size() - 1) return dash > 0 && first >= 1;
  int last = first;
  if (dash != absl::string_view::npos && !absl::SimpleAtoi(word.substr(dash + 1), &last))
    return false;
  span.set_last(last);
  return first >= 1 && last >= first;
}

}  // namespace

absl::StatusOr<v1::Attendance> ParseAttendance(std::string_view text) {
  v1::Attendance attendance;
  std::string plain = absl::AsciiStrToLower(std::string(text));
  absl::RemoveExtraAsciiWhitespace(&plain);
  if (IsAmong(plain, "all always yes y true")) return attendance;
  absl::StrReplaceAll({{"\u2013", "-"}, {"..", "-"}, {" to ", "-"}}, &plain);
  absl::StrReplaceAll({{" - ", "-"}, {" -", "-"}, {"- ", "-"}, {" +", "+"}}, &plain);
  bool is_sound = true;
  for (const absl::string_view word :
       absl::StrSplit(plain, absl::ByAnyChar(" ,;"), absl::SkipEmpty())) {
    is_sound = is_sound && ParseSpan(word, *attendance.add_spans());
  }
  if (is_sound && !attendance.spans().empty()) return attendance;
  return Error(
      reason::kInvalidValue, Quote(text),
      " is not a list of rounds; write them as in \"1 to 3\", \"1 2 5\", \"3+\" or \"all\"");
}

std::string WriteAttendance(const v1::Attendance& attendance) {
  if (attendance.spans().empty()) return "all";
  return absl::StrJoin(attendance.spans(), " ", [](std::string* text, const v1::RoundSpan& span) {
    absl::StrAppend(text, span.first(), span.has_last() ? "" : "+");
    if (span.last() > span.first()) absl::StrAppend(text, "-", span.last());
  });
}

bool Attends(const v1::Attendance& attendance, int round) {
  const auto& spans = attendance.spans();
  return spans.empty() || std::any_of(spans.begin(), spans.end(), [&](const v1::RoundSpan& span) {
           return span.first() <= round && (!span.has_last() || round <= span.last());
         });
}

absl::Status ReadStay(const Table& table, const NumberReader& numbers, size_t row,
                      const Column& patience, const Column& available,
                      v1::ParticipantEntry& person) {
  ASSIGN_OR_RETURN(const std::optional<int> failures, numbers.ReadWhole(row, patience));
  if (failures.value_or(0) < 0)
    return table.ErrorAt(row, patience,
                         absl::StrCat("patience must be 0 or more, not ", failures.value_or(0)));
  if (failures) person.set_patience(*failures);
  if (!table.Has(available)) return absl::OkStatus();
  const std::string_view cell = table.Cell(row, available);
  absl::StatusOr<v1::Attendance> attendance = ParseAttendance(cell.empty() ? "all" : cell);
  if (!attendance.ok())
    return table.ErrorAt(row, available, std::string(attendance.status().message()));
  *person.mutable_attendance() = *std::move(attendance);
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
