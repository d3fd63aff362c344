#include "formats/words/printable.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "formats/text/text.h"

namespace matchprobe::formats {

std::string Printable(std::string_view text) {
  std::string printable;
  ForEachCharacter(text, [&](int32_t character, std::string_view bytes) {
    if (character < 0) {
      for (const char byte : bytes) {
        absl::StrAppendFormat(&printable, "\\x%02x", static_cast<uint8_t>(byte));
      }
    } else if (IsControl(character)) {
      absl::StrAppendFormat(&printable, "\\u%04x", character);
    } else {
      printable += bytes;
    }
  });
  return printable;
}

std::string Rounded(double value) {
  if (std::abs(value) < 1) return absl::StrFormat("%.3g", value);
  std::string text = absl::StrFormat("%.3f", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string Percent(double share, int decimals) {
  return absl::StrFormat("%.*f%%", decimals, 100 * share);
}

std::string Count(int64_t count, const char* singular, const char* plural) {
  if (count == 1) return absl::StrCat("1 ", singular);
  return plural == nullptr ? absl::StrCat(count, " ", singular, "s")
                           : absl::StrCat(count, " ", plural);
}

}  // namespace matchprobe::formats
