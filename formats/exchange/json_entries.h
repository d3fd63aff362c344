// What the JSON and YAML formats of exchange pools write alike.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "formats/exchange/builder.h"
#include "formats/trees/json_tree.h"

namespace matchprobe::formats {

// Checks the keys at the top of a file whose donors are under `donors_key`.
absl::Status CheckTopKeys(const JsonValue& root, const char* donors_key, ExchangeBuilder& pool);

struct JsonArc {
  std::string recipient;
  ArcValues values;
};
// {"recipient": ..., "score": ..., "probability": ...}, where the format may call the first
// otherwise.
absl::StatusOr<JsonArc> ReadJsonArc(const JsonValue& arc, const char* recipient_key,
                                    ExchangeBuilder& pool);

// Under any of its names, and on the scale of the file.
absl::StatusOr<std::optional<double>> ReadJsonCpra(const JsonValue& recipient);

// The blood group, age and stay, under any of their names.
Details ReadJsonDetails(const JsonValue& person);

}  // namespace matchprobe::formats
