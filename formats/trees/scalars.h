// Single values as programs write them, in files that are not tables.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "formats/place.h"

namespace matchprobe::formats {

// Decimal digits alone, and no more of them than an int holds.
std::optional<int> ParseCount(std::string_view text);
// yes, true, 1 or x, and no, false or 0, in any case.
std::optional<bool> ParseFlag(std::string_view text);

// A finite number with a decimal point.
absl::StatusOr<double> ReadNumber(std::string_view text, const Place& place);
// Trimmed and composed as a table's cell is, which escapes in JSON and XML get round.
absl::StatusOr<std::string> ReadId(std::string_view text, const Place& place);

}  // namespace matchprobe::formats
