// What the JSON formats of exchange pools write alike.
#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "client/formats/exchange/entries.h"
#include "client/formats/json_tree.h"

namespace matchprobe::formats {

// {"score": ..., "probability": ...}
absl::StatusOr<ArcValues> ReadJsonArcValues(const JsonValue& arc);
// Under any of its names, and on the scale of the file.
absl::StatusOr<std::optional<double>> ReadJsonCpra(const JsonValue& recipient);

}  // namespace matchprobe::formats
