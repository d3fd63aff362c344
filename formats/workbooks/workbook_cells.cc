#include "formats/workbooks/workbook_cells.h"

#include <unicode/unistr.h>

#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/time/civil_time.h"
#include "formats/tables/cell_text.h"
#include "formats/text/text.h"

namespace matchprobe::formats {
namespace {

// Without quoted and bracketed parts, and characters that are escaped or only reserve room.
std::string BareCode(const std::string& code) {
  std::string bare;
  for (size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      bare += code[i];
    }
  }
  return bare;
}

// The fewest digits that give the number back, with no exponent.
std::string Digits(double value) {
  std::array<char, 400> text{};
  return {text.begin(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::fixed).ptr};
}

// Moving the point, unlike multiplying, changes no digit.
std::string AsPercent(double value) {
  std::string digits = Digits(std::abs(value));
  const size_t point = std::min(digits.find('.'), digits.size());
  digits = (digits.erase(point, 1) + "00").insert(point + 2, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  digits.erase(0, std::min(digits.find_first_not_of('0'), point + 1));
  if (digits.ends_with('.')) digits.pop_back();
  return (value < 0 ? "-" : "") + digits + "%";
}

// Those of a format's first section. None if it has decimals, thousands marks or a condition.
std::vector<NumberFormat::Place> PlacesOf(const std::string& code) {
  constexpr size_t kLongestCode = 256;
  constexpr absl::string_view kGeneral = "general";
  if (code.size() > kLongestCode) return {};
  std::vector<NumberFormat::Place> places(1);
  for (size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    const char symbol = code[i];
    std::string& text = places.back().before;
    if (symbol == '"' || symbol == '[') {
      const size_t end = std::min(code.find(symbol == '"' ? '"' : ']', i + 1), code.size());
      if (symbol == '"') text += code.substr(i + 1, end - i - 1);
      if (symbol == '[' && code.find_first_of("<=>", i) < end) return {};
      i = end;
    } else if (symbol == '\\' || symbol == '_' || symbol == '*') {
      if (++i < code.size() && symbol == '\\') text += code[i];
    } else if (absl::StartsWithIgnoreCase(code.substr(i), kGeneral)) {
      places.emplace_back();
      i += kGeneral.size() - 1;
    } else if (absl::StrContains("0#?@", symbol)) {
      places.back().shows_zero = symbol == '0';
      places.emplace_back();
    } else if (absl::StrContains(".,/Ee", symbol)) {
      return {};
    } else {
      text += symbol;
    }
  }
  if (places.size() == 1) places.clear();
  return places;
}

// The digits take the places from the right, and the first place takes all that are left.
std::string Fill(const std::vector<NumberFormat::Place>& places, std::string digits) {
  std::string shown = places.back().before;
  for (size_t i = places.size() - 1; i-- > 0;) {
    const size_t kept = i == 0 || digits.empty() ? 0 : digits.size() - 1;
    shown.insert(
        0, places[i].before + (digits.empty() && places[i].shows_zero ? "0" : digits.substr(kept)));
    digits.resize(kept);
  }
  return shown;
}

// Day 60 of the usual count is a 29 February that 1900 did not have.
absl::CivilDay DayOf(int serial, bool counts_from_1904) {
  if (counts_from_1904) return absl::CivilDay(1904, 1, 1) + serial;
  return absl::CivilDay(1899, 12, serial <= 60 ? 31 : 30) + serial;
}

}  // namespace

NumberFormat NumberFormat::Of(int id, const std::string& code) {
  // The ids of the formats that are built in are those of ECMA-376, part 1, 18.8.30.
  if (code.empty()) {
    return {.is_percent = id == 9 || id == 10,
            .is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                       (id >= 50 && id <= 58)};
  }
  const std::string bare = BareCode(code);
  return {
      .is_percent = absl::StrContains(bare, '%'),
      .is_date = !absl::EqualsIgnoreCase(bare, "standard") &&
                 bare.find_first_of("dDmMyYhHsS") != std::string::npos,
      .places = absl::EqualsIgnoreCase(bare, "standard") ? std::vector<Place>() : PlacesOf(code)};
}

std::string NumberField(double value, const NumberFormat& format, bool counts_from_1904) {
  // What was typed as 1-3 or 1.5 may have become a date, and must not pass for its serial number.
  if (constexpr double kLastDay = 3e6; format.is_date && value >= 0 && value < kLastDay) {
    return absl::FormatCivilTime(DayOf(static_cast<int>(value), counts_from_1904));
  }
  const std::string number = format.is_percent ? AsPercent(value) : Digits(value);
  if (format.is_percent || format.places.empty() || value < 0 || value != std::floor(value)) {
    return MarkedCell{number, number}.ToField();
  }
  const std::string shown = Fill(format.places, number);
  return MarkedCell{Trim(shown), number}.ToField();
}

std::string DecodeCellText(const std::string& text) {
  constexpr size_t kEscapeSize = 7;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    uint16_t character = 0;
    if (rest.starts_with("_x") && rest.size() >= kEscapeSize && rest[kEscapeSize - 1] == '_' &&
        std::from_chars(&rest[2], &rest[kEscapeSize - 1], character, 16).ptr ==
            &rest[kEscapeSize - 1]) {
      // A zero byte would pass for the mark of a MarkedCell.
      if (character != 0) icu::UnicodeString(static_cast<char16_t>(character)).toUTF8String(plain);
      rest.remove_prefix(kEscapeSize);
    } else {
      plain += rest.front();
      rest.remove_prefix(1);
    }
  }
  return plain;
}

}  // namespace matchprobe::formats
