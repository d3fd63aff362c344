// Files that are compressed with gzip or xz.
#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace matchprobe::formats {

// Any other bytes come back as they are. Refuses what is damaged or would be too large, without
// holding it in memory.
absl::StatusOr<std::string> Decompress(std::string bytes);

}  // namespace matchprobe::formats
