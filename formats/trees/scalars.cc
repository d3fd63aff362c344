#include "formats/trees/scalars.h"

#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "formats/tables/table.h"
#include "formats/text/text.h"

namespace matchprobe::formats {
namespace {

template <typename Number>
std::optional<Number> ParseInFull(std::string_view text) {
  Number value = 0;
  const char* const start = text.data();
  const char* const end = start + text.size();
  const std::from_chars_result result = std::from_chars(start, end, value);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

}  // namespace

std::optional<int> ParseCount(std::string_view text) {
  return text.starts_with('-') ? std::nullopt : ParseInFull<int>(text);
}

std::optional<bool> ParseFlag(std::string_view text) {
  const std::string word = absl::AsciiStrToLower(std::string(Trim(text)));
  if (IsAmong(word, "yes y true t 1 1.0 1,0 x")) return true;
  if (IsAmong(word, "no n false f 0 0.0 0,0")) return false;
  return std::nullopt;
}

absl::StatusOr<double> ReadNumber(std::string_view text, const Place& place) {
  const std::optional<double> value = ParseInFull<double>(text);
  if (!value || !std::isfinite(*value)) return place.Refuse(Quote(text), " is not a number");
  return *value;
}

absl::StatusOr<std::string> ReadId(std::string_view text, const Place& place) {
  absl::StatusOr<std::string> id = Compose(Trim(text));
  if (!id.ok()) return place.Refuse(id.status().message());
  if (id->empty()) return place.Refuse("an id is empty");
  return id;
}

}  // namespace matchprobe::formats
