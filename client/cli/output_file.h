#pragma once

#include <string>

#include "absl/status/status.h"

namespace matchprobe::cli {

// Replaces the file, or makes it. An error names it.
absl::Status WriteFile(const std::string& path, const std::string& text);

}  // namespace matchprobe::cli
