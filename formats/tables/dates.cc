#include "formats/tables/dates.h"

#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/time/civil_time.h"
#include "absl/time/time.h"
#include "formats/text/text.h"

namespace matchprobe::formats {

namespace {

constexpr int kMonths = 12;

// The two numbers before the year, in a date that may have either first.
struct Unordered {
  int first = 0;
  int second = 0;
  int year = 0;
};

std::optional<Unordered> AsUnordered(std::string_view cell) {
  const std::vector<std::string> parts =
      absl::StrSplit(std::string(cell.substr(0, cell.find(' '))), absl::ByAnyChar("/-"));
  Unordered date;
  if (parts.size() == 3 && parts[2].size() == 4 && absl::SimpleAtoi(parts[0], &date.first) &&
      absl::SimpleAtoi(parts[1], &date.second) && absl::SimpleAtoi(parts[2], &date.year))
    return date;
  return std::nullopt;
}

std::optional<std::string> AsPlainDate(const std::string& text) {
  constexpr int kFirstYear = 1900;
  for (const std::string form :
       {"%E4Y-%m-%d", "%E4Y/%m/%d", "%d.%m.%E4Y", "%d %b %E4Y", "%d-%b-%E4Y", "%b %d, %E4Y"}) {
    for (const char* clock : {"", " %H:%M", " %H:%M:%E*S", "T%H:%M:%E*S", "T%H:%M:%E*SZ"}) {
      absl::Time time;
      if (!absl::ParseTime(form + clock, text, &time, nullptr) || time == absl::InfiniteFuture())
        continue;
      const absl::CivilDay day = absl::ToCivilDay(time, absl::UTCTimeZone());
      if (day.year() >= kFirstYear) return absl::FormatCivilTime(day);
    }
  }
  return std::nullopt;
}

}  // namespace

DateReader::DateReader(const Table& table, const Column& column) : table_(table), column_(column) {
  for (size_t row = 0; row < table.size() && table.Has(column); ++row) {
    if (const std::optional<Unordered> date = AsUnordered(table.Cell(row, column))) {
      has_day_first_ |= date->first > kMonths;
      has_month_first_ |= date->second > kMonths;
    }
  }
}

absl::StatusOr<std::string> DateReader::Read(size_t row) const {
  std::string cell(Trim(table_.Cell(row, column_)));
  if (cell.empty()) return cell;
  std::string plain = cell;
  if (const std::optional<Unordered> date = AsUnordered(cell)) {
    if (has_day_first_ == has_month_first_ && date->first != date->second) {
      return table_.ErrorAt(
          row, column_,
          Quote(cell) + " could have the day or the month first; write dates as in 2026-03-31");
    }
    plain = has_day_first_ ? absl::StrCat(date->year, "-", date->second, "-", date->first)
                           : absl::StrCat(date->year, "-", date->first, "-", date->second);
  }
  if (std::optional<std::string> date = AsPlainDate(plain)) return *std::move(date);
  return table_.ErrorAt(row, column_, Quote(cell) + " is not a date; write it as in 2026-03-31");
}

}  // namespace matchprobe::formats
