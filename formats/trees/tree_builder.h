// Builds a JsonTree from a parser's events, within the limits on a file. A library's own tree would
// let a repeated key replace the first.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "formats/limits.h"
#include "formats/trees/json_tree.h"

namespace matchprobe::formats {

class TreeBuilder {
 public:
  explicit TreeBuilder(Place file) : file_(std::move(file)) {}

  // Whether an object is open, and the key of its next member has not come.
  bool awaits_key() const {
    return !open_.empty() && open_.back().value->kind == JsonTree::Kind::kObject && !key_;
  }
  void SetKey(std::string key) { key_ = std::move(key); }
  absl::Status Add(JsonTree::Kind kind, std::string text);
  // Starts an array or an object.
  absl::Status Open(JsonTree::Kind kind);
  absl::Status Close();

  JsonTree Finish() && { return std::move(root_); }

 private:
  struct OpenValue {
    JsonTree* value;
    size_t plain_entries = 0;
  };

  absl::StatusOr<JsonTree*> Append(JsonTree::Kind kind);
  absl::Status CountPlainEntry();
  // That of the innermost open value, or the first steps towards it.
  Place OpenPlace(size_t max_steps = kMaxNesting) const;

  Place file_;
  JsonTree root_;
  // Only the last of these gains children, so none of them moves.
  std::vector<OpenValue> open_;
  std::optional<std::string> key_;
  size_t count_ = 0;
};

absl::Status TooManyValues(const Place& file);

}  // namespace matchprobe::formats
