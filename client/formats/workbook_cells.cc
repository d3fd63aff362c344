#include "client/formats/workbook_cells.h"

#include <unicode/unistr.h>

#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/time/civil_time.h"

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

}  // namespace

NumberFormat NumberFormat::Of(int id, const std::string& code) {
  // The ids of the formats that are built in are those of ECMA-376, part 1, 18.8.30.
  if (code.empty()) {
    return {.is_percent = id == 9 || id == 10,
            .is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                       (id >= 50 && id <= 58)};
  }
  constexpr size_t kMostDigits = 256;
  const std::string bare = BareCode(code);
  return {.is_percent = absl::StrContains(bare, '%'),
          .is_date = !absl::EqualsIgnoreCase(bare, "standard") &&
                     bare.find_first_of("dDmMyYhHsS") != std::string::npos,
          .least_digits = code.find_first_not_of('0') == std::string::npos
                              ? std::min(code.size(), kMostDigits)
                              : 0};
}

std::string ShowNumber(double value, const NumberFormat& format) {
  // What was typed as 1-3 or 1.5 may have become a date, and must not pass for its serial number.
  if (constexpr double kLastDay = 3e6; format.is_date && value >= 0 && value < kLastDay) {
    return absl::FormatCivilTime(absl::CivilDay(1899, 12, 30) + static_cast<int>(value));
  }
  if (format.is_percent) return AsPercent(value);
  std::string digits = Digits(value);
  // Beside text with decimal commas, 1.125 would be taken for a thousand times as much.
  if (const size_t point = digits.find('.');
      point != std::string::npos && point + 4 == digits.size())
    digits += '0';
  if (value >= 0 && value == std::floor(value) && digits.size() < format.least_digits) {
    digits.insert(0, format.least_digits - digits.size(), '0');
  }
  return digits;
}

std::string DecodeCellText(const std::string& text) {
  constexpr size_t kEscapeSize = 7;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    uint16_t character = 0;
    if (rest.starts_with("_x") && rest.size() >= kEscapeSize && rest[kEscapeSize - 1] == '_' &&
        std::from_chars(&rest[2], &rest[kEscapeSize - 1], character, 16).ptr ==
            &rest[kEscapeSize - 1]) {
      icu::UnicodeString(static_cast<char16_t>(character)).toUTF8String(plain);
      rest.remove_prefix(kEscapeSize);
    } else {
      plain += rest.front();
      rest.remove_prefix(1);
    }
  }
  return plain;
}

}  // namespace matchprobe::formats
