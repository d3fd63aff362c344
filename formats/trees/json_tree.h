// JSON and YAML read strictly, into values that know their place in the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "formats/place.h"

namespace matchprobe::formats {

struct JsonTree {
  enum class Kind : uint8_t { kNull, kFlag, kNumber, kString, kArray, kObject };

  Kind kind = Kind::kNull;
  // Its key in the object that holds it.
  std::string key;
  // That of a scalar. A number keeps its digits, since it may be an id.
  std::string text;
  // In the order of the file.
  std::vector<JsonTree> children;
};

// Whether the text opens with an object.
bool StartsAsJson(std::string_view text);
// Whether a line of the text starts with one of these keys, as in YAML.
bool HasYamlKey(std::string_view text, absl::Span<const char* const> keys);

// These two refuse a key that an object has twice, and what is past the limits of limits.h.
absl::StatusOr<JsonTree> ParseJson(const std::string& path, std::string_view text);
absl::StatusOr<JsonTree> ParseYaml(const std::string& path, std::string_view text);

// A value within a tree, which must outlive it. One that the file lacks counts as null.
class JsonValue {
 public:
  JsonValue(const JsonTree& tree, Place place) : tree_(&tree), place_(std::move(place)) {}

  const Place& place() const { return place_; }
  const std::string& key() const { return tree_->key; }
  bool IsNull() const { return tree_->kind == JsonTree::Kind::kNull; }
  bool IsObject() const { return tree_->kind == JsonTree::Kind::kObject; }
  bool Has(std::string_view key) const { return !(*this)[key].IsNull(); }
  // Those of an object, with the ones whose value is null.
  std::vector<std::string_view> Keys() const;
  JsonValue operator[](std::string_view key) const;

  // Refuses all but an object whose keys are among those `known` for `what`, such as "a group".
  absl::Status CheckKeys(const char* what, absl::Span<const char* const> known) const;

  // Those of an array and of an object, where every one must be an object. Null has none.
  absl::StatusOr<std::vector<JsonValue>> ObjectsInArray() const;
  absl::StatusOr<std::vector<JsonValue>> ObjectsByKey() const;

  // A string or a whole number, so that 2 and "2" are one id.
  absl::StatusOr<std::string> Id() const;
  // Those of an array. Null has none.
  absl::StatusOr<std::vector<std::string>> Ids() const;
  // These three give none for null, and take their value in quotes as well.
  absl::StatusOr<std::optional<double>> Number() const;
  absl::StatusOr<std::optional<int>> Whole() const;
  absl::StatusOr<std::optional<bool>> Flag() const;

 private:
  absl::StatusOr<std::vector<JsonValue>> Children(JsonTree::Kind kind) const;
  absl::StatusOr<std::vector<JsonValue>> ChildObjects(JsonTree::Kind kind) const;
  absl::Status Mismatch(const char* expected) const;

  const JsonTree* tree_;
  Place place_;
};

}  // namespace matchprobe::formats
