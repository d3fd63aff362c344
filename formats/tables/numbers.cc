#include "formats/tables/numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "formats/text/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

// Takes the thousands marks out of a number's whole part, if they stand where such marks do.
bool Ungroup(std::string& number, size_t whole_size, std::string_view mark) {
  size_t at = number.find(mark);
  if (at >= whole_size) return true;
  const size_t first_digit = number.starts_with('-') ? 1 : 0;
  if (at == first_digit || at > first_digit + 3 || number[first_digit] == '0') return false;
  for (; at < whole_size; at += 3) {
    if (number.compare(at, mark.size(), mark) != 0) return false;
    number.erase(at, mark.size());
    whole_size -= mark.size();
  }
  return at == whole_size;
}

std::optional<double> ParsePlain(std::string_view number) {
  double value = 0;
  const std::from_chars_result result = std::from_chars(number.begin(), number.end(), value);
  if (result.ec != std::errc() || result.ptr != number.end() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

// The value of `cell` if `decimal` is its decimal mark.
std::optional<double> Parse(std::string_view cell, char decimal, bool is_percent) {
  cell = Trim(cell);
  if (cell.ends_with('%')) {
    is_percent = true;
    cell = Trim(cell.substr(0, cell.size() - 1));
  }
  if (cell.starts_with('+')) cell.remove_prefix(1);
  if (decimal == '.' && !is_percent) {
    if (const std::optional<double> plain = ParsePlain(cell)) return plain;
  }
  std::string number(cell);
  for (const char* mark : {decimal == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'", "\u2019"}) {
    if (!Ungroup(number, std::min(number.find(decimal), number.size()), mark)) return std::nullopt;
  }
  std::ranges::replace(number, decimal, '.');
  // Shifting the digits, where that is possible, makes 57% the very number that 0.57 is.
  const bool shifts = is_percent && number.find_first_of("eE") == std::string::npos;
  if (shifts) number += "e-2";

  const std::optional<double> value = ParsePlain(number);
  return value && is_percent && !shifts ? *value / 100 : value;
}

}  // namespace

NumberReader::NumberReader(const Table& table, const std::vector<const Column*>& columns)
    : table_(table) {
  for (const Column* column : columns) LearnDecimalMark(*column);
  for (const Column* column : columns) PointOutTinyPercentages(*column);
}

void NumberReader::LearnDecimalMark(const Column& column) {
  if (table_.reading().decimal_mark) return;
  for (size_t row = 0; row < table_.size(); ++row) {
    const std::string_view cell = table_.Cell(row, column);
    // A cell without a comma has nothing to add once a point has been seen.
    if (has_decimal_point_ && cell.find(',') == std::string::npos) continue;
    if (!table_.NumberIn(row, column).empty()) continue;
    const bool with_point = Parse(cell, '.', false).has_value();
    const bool with_comma = Parse(cell, ',', false).has_value();
    has_decimal_point_ |= with_point && !with_comma;
    has_decimal_comma_ |= with_comma && !with_point;
  }
}

void NumberReader::PointOutTinyPercentages(const Column& column) const {
  constexpr double kOnePercent = 0.01;
  if (table_.Heading(column).find('%') == std::string_view::npos) return;
  std::optional<size_t> example;
  for (size_t row = 0; row < table_.size(); ++row) {
    if (table_.Cell(row, column).ends_with('%')) continue;
    const double value = Read(row, column).value_or(std::nullopt).value_or(0);
    if (value > kOnePercent) return;
    if (value > 0 && !example) example = row;
  }
  if (!example) return;
  const std::string cell(table_.Cell(*example, column));
  table_.reading().notify(absl::StrCat(
      table_.place(*example).ToString(), ": by its heading, no ", column.name, " is above 1%, and ",
      cell, " is taken as ", cell, "%; if these are fractions, take the % out of the heading"));
}

absl::StatusOr<std::optional<double>> NumberReader::Read(size_t row, const Column& column) const {
  return ReadAs(row, column, table_.Heading(column).find('%') != std::string_view::npos);
}

absl::StatusOr<std::optional<double>> NumberReader::ReadUnscaled(size_t row,
                                                                 const Column& column) const {
  return ReadAs(row, column, false);
}

absl::StatusOr<std::optional<double>> NumberReader::ReadAs(size_t row, const Column& column,
                                                           bool is_percent) const {
  const std::string_view cell = Trim(table_.Cell(row, column));
  if (cell.empty()) return std::nullopt;
  if (const std::string_view held = table_.NumberIn(row, column); !held.empty()) {
    return Parse(held, '.', is_percent);
  }
  if (const std::optional<char> mark = table_.reading().decimal_mark) {
    if (const std::optional<double> value = Parse(cell, *mark, is_percent)) return value;
    return table_.ErrorAt(
        row, column,
        Quote(cell) + " is not a number with a decimal " + (mark == '.' ? "point" : "comma"));
  }
  const std::optional<double> with_point = Parse(cell, '.', is_percent);
  if (with_point && TrustsPoints() && cell.find(',') == std::string_view::npos) {
    return with_point;
  }
  const std::optional<double> with_comma = Parse(cell, ',', is_percent);
  if (!with_point && !with_comma)
    return table_.ErrorAt(row, column, Quote(cell) + " is not a number");
  if (!with_point || !with_comma || with_point == with_comma) {
    return with_point ? with_point : with_comma;
  }
  if (has_decimal_point_ != has_decimal_comma_) return has_decimal_point_ ? with_point : with_comma;
  return table_.ErrorAt(
      row, column,
      absl::StrCat(Quote(cell), " is ambiguous: it could be ", *with_point, " or ", *with_comma,
                   "; say which with --decimal-mark point or --decimal-mark comma"));
}

bool NumberReader::TrustsPoints() const {
  if (const std::optional<char> mark = table_.reading().decimal_mark) return mark == '.';
  // Semicolons are what spreadsheets write where the decimal mark is a comma.
  return !has_decimal_comma_ && table_.delimiter() != ';';
}

std::vector<double> NumberReader::ReadAll(const Column& column) const {
  const bool is_plain =
      TrustsPoints() && table_.Heading(column).find('%') == std::string_view::npos;
  std::vector<double> values(table_.size());
  for (size_t row = 0; row < values.size(); ++row) {
    const std::optional<double> plain = is_plain && table_.NumberIn(row, column).empty()
                                            ? ParsePlain(table_.Cell(row, column))
                                            : std::nullopt;
    values[row] = plain ? *plain : Read(row, column).value_or(std::nullopt).value_or(-1);
  }
  return values;
}

absl::StatusOr<std::optional<int>> NumberReader::ReadWhole(size_t row, const Column& column) const {
  ASSIGN_OR_RETURN(const std::optional<double> value, Read(row, column));
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || std::abs(*value) > std::numeric_limits<int>::max()) {
    return table_.ErrorAt(
        row, column,
        absl::StrCat(Quote(table_.Cell(row, column)), " is not a whole number up to ",
                     std::numeric_limits<int>::max()));
  }
  return static_cast<int>(*value);
}

}  // namespace matchprobe::formats
