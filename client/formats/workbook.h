// Reads a sheet of an .xlsx workbook as the CSV that it would be saved as, so that all tables take
// one path. A line is a row. Numbers keep all their digits, whatever the sheet shows of them.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace matchprobe::formats {

// Whether a text has the table that is being looked for.
using HasTable = std::function<bool(std::string_view)>;

bool IsZipArchive(std::string_view bytes);

// The sheet of that name. Without one, the only visible sheet that has the table, or that has
// anything.
absl::StatusOr<std::string> SheetAsCsv(std::string_view bytes,
                                       const std::optional<std::string>& name,
                                       const HasTable& has_table);

}  // namespace matchprobe::formats
