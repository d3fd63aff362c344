// Tables that are written to be filled in.
#pragma once

#include <string>

#include "client/cli/session.h"

namespace matchprobe::cli {

inline constexpr Parameter kDelimiter = Option(
    "--delimiter", "comma|semicolon|tab", "What separates the fields of the CSV. Default: comma");
absl::StatusOr<std::string> ReadDelimiter(const Arguments& arguments);

// Refuses to replace a file that is no such table, or that has outcomes which the pool lacks.
// Returns a line on what to do next.
absl::StatusOr<std::string> WriteSheetFile(const Session& session, const v1::Pool& pool,
                                           const std::string& path, const std::string& csv);

}  // namespace matchprobe::cli
