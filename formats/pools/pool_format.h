// The one place that tells the formats of pool files apart, which it does by their content.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "formats/reading.h"
#include "formats/trees/json_tree.h"

namespace matchprobe::formats {

enum class PoolFormat : uint8_t {
  // Also whatever is of no known format, so that its reader says what is missing.
  kPairsTable,
  kDatingPairs,
  kGuestList,
  kArcsTable,
  kRegistrySheet,
  kPrefLib,
  kOldPrefLib,
  kTrimble,
  kUkXml,
  kUkJson,
  kKepJson,
  kKepYaml,
  kMarketJson,
  kPackingJson,
};

inline bool HoldsItems(PoolFormat format) {
  return format == PoolFormat::kMarketJson || format == PoolFormat::kPackingJson;
}

struct PoolFile {
  std::string path;
  std::string text;
  PoolFormat format = PoolFormat::kPairsTable;
  // Null unless the format is one of JSON or YAML.
  JsonTree json;
};

inline JsonValue JsonRoot(const PoolFile& file) { return {file.json, Place::InFile(file.path)}; }

// Whether this JSON has a list that only a market has.
inline bool HasBuyerLists(const JsonValue& root) {
  return root.Has("buyer_types") || root.Has("interests");
}

// Takes decoded text. Refuses, as what they are, the files that are often mistaken for a pool.
absl::StatusOr<PoolFile> RecognizePoolFile(const std::string& path, std::string text,
                                           const Reading& reading);
// Reads the file, once, and recognises it.
absl::StatusOr<PoolFile> OpenPoolFile(const std::string& path, const Reading& reading);

}  // namespace matchprobe::formats
