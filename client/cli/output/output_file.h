#pragma once

#include <string>

#include "absl/status/status.h"

namespace matchprobe::cli {

// Replaces the file, or makes it. An error names it.
absl::Status WriteFile(const std::string& path, const std::string& text);
// The same, but it replaces only another page, so that a slip cannot cost a table.
absl::Status WritePage(const std::string& path, const std::string& html);

// The same, but it replaces only a file that has the same first line.
absl::Status WriteTable(const std::string& path, const std::string& csv);

}  // namespace matchprobe::cli
