#include "formats/trees/tree_builder.h"

#include <algorithm>
#include <utility>

#include "status/macros.h"

namespace matchprobe::formats {

using Kind = JsonTree::Kind;

absl::Status TreeBuilder::Add(Kind kind, std::string text) {
  ASSIGN_OR_RETURN(JsonTree* const value, Append(kind));
  value->text = std::move(text);
  return CountPlainEntry();
}

absl::Status TreeBuilder::Open(Kind kind) {
  if (open_.size() == kMaxNesting) {
    return OpenPlace(3).Refuse("values are nested more than ", kMaxNesting, " deep");
  }
  ASSIGN_OR_RETURN(JsonTree* const value, Append(kind));
  open_.push_back({value});
  return absl::OkStatus();
}

absl::Status TreeBuilder::Close() {
  const JsonTree& value = *open_.back().value;
  std::vector<std::string_view> keys;
  for (const JsonTree& member : value.children) {
    if (value.kind == Kind::kObject) keys.push_back(member.key);
  }
  std::ranges::sort(keys);
  if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
    return OpenPlace().Refuse("the key ", Quote(*twice), " is there twice");
  }
  open_.pop_back();
  return keys.empty() ? CountPlainEntry() : absl::OkStatus();
}

absl::StatusOr<JsonTree*> TreeBuilder::Append(Kind kind) {
  if (++count_ > kMaxValues) return TooManyValues(file_);
  JsonTree& value = open_.empty() ? root_ : open_.back().value->children.emplace_back();
  value.kind = kind;
  value.key = std::exchange(key_, std::nullopt).value_or("");
  return &value;
}

absl::Status TreeBuilder::CountPlainEntry() {
  if (open_.empty() || ++open_.back().plain_entries <= kMaxPlainEntries) return absl::OkStatus();
  return OpenPlace().Refuse("a list may have at most ", kMaxPlainEntries, " plain values");
}

Place TreeBuilder::OpenPlace(size_t max_steps) const {
  Place place = file_;
  for (size_t i = 1; i < open_.size() && i <= max_steps; ++i) {
    const JsonTree& parent = *open_[i - 1].value;
    place = parent.kind == Kind::kObject ? place.Member(open_[i].value->key)
                                         : place.Item(static_cast<int>(parent.children.size()) - 1);
  }
  return place;
}

absl::Status TooManyValues(const Place& file) {
  return file.Refuse("a file may have at most ", kMaxValues, " values");
}

}  // namespace matchprobe::formats
