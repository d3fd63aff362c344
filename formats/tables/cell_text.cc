#include "formats/tables/cell_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "formats/text/text.h"

namespace matchprobe::formats {
namespace {

constexpr char kMark = '\0';
constexpr char kNumber = '=';  // With nothing after it, the number is what is shown.
constexpr char kFault = '!';
constexpr size_t kNone = std::string_view::npos;
// Up to here, a double holds every whole number, and R and pandas write all of its digits.
constexpr double kMostExact = 1e15;

bool AreDigits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

// The digits after the decimal mark of a number such as -7.50. Empty for any other text.
std::string_view DecimalsOf(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const size_t mark = std::ranges::find_if_not(cell, absl::ascii_isdigit) - cell.begin();
  if (mark == 0 || mark == cell.size() || (cell[mark] != '.' && cell[mark] != ',')) return {};
  return AreDigits(cell.substr(mark + 1)) ? cell.substr(mark + 1) : std::string_view();
}

constexpr size_t kExponentSize = 4;  // As in e+05.

bool HasExponent(std::string_view cell) {
  return cell.size() > kExponentSize && cell[cell.size() - 3] == '+';
}

// That of a number such as 1.5e+05, with this letter before its exponent.
std::optional<double> ScientificValue(std::string_view cell, char letter) {
  if (cell[cell.size() - kExponentSize] != letter) return std::nullopt;
  std::string number(cell);
  std::ranges::replace(number, ',', '.');
  double value = 0;
  const char* const end = number.data() + number.size();
  return std::from_chars(number.data(), end, value).ptr == end ? std::optional(value)
                                                               : std::nullopt;
}

}  // namespace

bool IsErrorValue(std::string_view cell) {
  if (cell.starts_with('#')) {
    const bool shouts = (cell.ends_with('!') || cell.ends_with('?')) && cell.size() > 3 &&
                        std::ranges::none_of(cell, absl::ascii_islower);
    const bool is_too_narrow = cell.size() > 2 && cell.find_first_not_of('#') == kNone;
    return shouts || is_too_narrow ||
           IsAmong(
               cell,
               "#N/A #NV #N/D #N/B #I/T #YOK #Н/Д #Δ/Υ #HIÁNYZIK #NENÍ_K_DISPOZICI #GETTING_DATA "
               "#NAME #NAAM #WERT #NUM #REF #VALUE #ERROR");
  }
  // LibreOffice numbers its errors, as in Err:502.
  constexpr size_t kCodeSize = 4;
  if (cell.size() <= kCodeSize || cell[cell.size() - kCodeSize] != ':') return false;
  return AreDigits(cell.substr(cell.size() - 3)) &&
         IsAmong(cell.substr(0, cell.size() - kCodeSize), "Err Fehler Erro Fout Ошибка");
}

bool IsMissingWord(std::string_view cell) {
  constexpr size_t kLongest = 4;
  if (cell.size() < 2 || cell.size() > kLongest || absl::ascii_isdigit(cell[1])) return false;
  return IsAmong(cell, "\\N NULL NaN nan NaT <NA>") || IsDoubtfulWord(cell);
}

bool IsDoubtfulWord(std::string_view cell) { return IsAmong(cell, "NA N/A n/a None null"); }

std::optional<std::string> AsWholeNumber(std::string_view cell) {
  if (const std::string_view decimals = DecimalsOf(cell); !decimals.empty()) {
    // 1.000 may be a thousand, and no program writes 07.0.
    const std::string_view whole = cell.substr(0, cell.size() - decimals.size() - 1);
    const bool is_whole = decimals.find_first_not_of('0') == kNone && decimals.size() != 3 &&
                          (whole.size() == 1 || !whole.starts_with('0'));
    return is_whole ? std::optional<std::string>(whole) : std::nullopt;
  }
  if (!HasExponent(cell)) return std::nullopt;
  const std::optional<double> value = ScientificValue(cell, 'e');
  if (!value || *value != std::floor(*value) || std::abs(*value) >= kMostExact) return std::nullopt;
  return std::to_string(static_cast<int64_t>(*value));
}

bool IsFraction(std::string_view cell) { return DecimalsOf(cell).find_first_not_of('0') != kNone; }

bool HasLostDigits(std::string_view cell) {
  return HasExponent(cell) &&
         (ScientificValue(cell, 'E') || ScientificValue(cell, 'e') >= kMostExact);
}

MarkedCell MarkedCell::Parse(std::string_view field) {
  const size_t mark = field.find(kMark);
  MarkedCell cell{field.substr(0, mark)};
  if (mark == kNone || mark + 1 == field.size()) return cell;
  const std::string_view rest = field.substr(mark + 2);
  if (field[mark + 1] == kFault) cell.fault = rest;
  if (field[mark + 1] == kNumber) cell.number = rest.empty() ? cell.shown : rest;
  return cell;
}

std::string MarkedCell::ToField() const {
  std::string field(shown);
  if (!fault.empty()) return field.append({kMark, kFault}).append(fault);
  if (!number.empty()) field.append({kMark, kNumber}).append(number == shown ? "" : number);
  return field;
}

}  // namespace matchprobe::formats
