// What spreadsheets, data frames and databases write in a cell in place of a plain value.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace matchprobe::formats {

// What a spreadsheet shows where a formula has failed, in any of its languages.
bool IsErrorValue(std::string_view cell);

// NULL, NaN, NA and their like.
bool IsMissingWord(std::string_view cell);
// Those of them that could also be an id, or mean "none".
bool IsDoubtfulWord(std::string_view cell);

// "7" for 7.0 or 7,00, and "100000" for 1e+05: a whole number that a program has held as a float.
std::optional<std::string> AsWholeNumber(std::string_view cell);
// Such as 7.5.
bool IsFraction(std::string_view cell);
// Such as 1.23457E+11, which a spreadsheet makes of a long id.
bool HasLostDigits(std::string_view cell);

// A workbook knows more of a cell than it shows. In the CSV that is made of it, that follows the
// shown text after a zero byte, which no other text may have.
struct MarkedCell {
  static MarkedCell Parse(std::string_view field);
  std::string ToField() const;

  std::string_view shown;
  std::string_view number;  // With a decimal point, if the cell holds a number.
  std::string_view fault;   // Why the cell has no value to go by, if it has none.
};

}  // namespace matchprobe::formats
