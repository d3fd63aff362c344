#include "formats/trees/json_tree.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "absl/strings/str_join.h"
#include "formats/text/text.h"
#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {

JsonValue JsonValue::operator[](std::string_view key) const {
  static const JsonTree kMissing;
  const auto member = std::ranges::find(tree_->children, key, &JsonTree::key);
  return {member == tree_->children.end() ? kMissing : *member, place_.Member(key)};
}

std::vector<std::string_view> JsonValue::Keys() const {
  std::vector<std::string_view> keys;
  keys.reserve(tree_->children.size());
  for (const JsonTree& member : tree_->children) keys.emplace_back(member.key);
  return keys;
}

absl::Status JsonValue::CheckKeys(const char* what, absl::Span<const char* const> known) const {
  if (!IsObject()) return Mismatch("an object");
  for (const JsonTree& member : tree_->children) {
    if (std::ranges::find(known, member.key) != known.end()) continue;
    return place_.Refuse(Quote(member.key), " is not a key of ", what, ", which has ",
                         absl::StrJoin(known, ", "));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<JsonValue>> JsonValue::ObjectsInArray() const {
  return ChildObjects(JsonTree::Kind::kArray);
}

absl::StatusOr<std::vector<JsonValue>> JsonValue::ObjectsByKey() const {
  return ChildObjects(JsonTree::Kind::kObject);
}

absl::StatusOr<std::string> JsonValue::Id() const {
  if (tree_->kind == JsonTree::Kind::kString) return ReadId(tree_->text, place_);
  if (tree_->kind != JsonTree::Kind::kNumber) return Mismatch("an id");
  // Data frames write the whole number 2 as 2.0.
  const std::string& number = tree_->text;
  const size_t end = number.find_first_of(".eE");
  if (end != std::string::npos &&
      (number[end] != '.' || number.find_first_not_of('0', end + 1) != std::string::npos)) {
    return place_.Refuse(Quote(number), " is not a whole number; put such an id in quotes");
  }
  return number.substr(0, end);
}

absl::StatusOr<std::vector<std::string>> JsonValue::Ids() const {
  ASSIGN_OR_RETURN(const std::vector<JsonValue> items, Children(JsonTree::Kind::kArray));
  std::vector<std::string> ids;
  for (const JsonValue& item : items) {
    ASSIGN_OR_RETURN(ids.emplace_back(), item.Id());
  }
  return ids;
}

absl::StatusOr<std::optional<double>> JsonValue::Number() const {
  if (IsNull()) return std::nullopt;
  if (tree_->kind != JsonTree::Kind::kNumber && tree_->kind != JsonTree::Kind::kString) {
    return Mismatch("a number");
  }
  ASSIGN_OR_RETURN(const double number, ReadNumber(Trim(tree_->text), place_));
  return std::optional(number);
}

absl::StatusOr<std::optional<int>> JsonValue::Whole() const {
  constexpr int kMost = std::numeric_limits<int>::max();
  ASSIGN_OR_RETURN(const std::optional<double> number, Number());
  if (!number) return std::nullopt;
  if (*number == std::floor(*number) && std::abs(*number) <= kMost) {
    return static_cast<int>(*number);
  }
  return place_.Refuse(Quote(tree_->text), " is not a whole number up to ", kMost);
}

absl::StatusOr<std::optional<bool>> JsonValue::Flag() const {
  if (IsNull()) return std::nullopt;
  const std::optional<bool> flag = ParseFlag(tree_->text);
  if (!flag) return Mismatch("true or false");
  return flag;
}

absl::StatusOr<std::vector<JsonValue>> JsonValue::Children(JsonTree::Kind kind) const {
  if (!IsNull() && tree_->kind != kind) {
    return Mismatch(kind == JsonTree::Kind::kArray ? "an array" : "an object");
  }
  std::vector<JsonValue> children;
  for (const JsonTree& child : tree_->children) {
    const int index = static_cast<int>(children.size());
    children.emplace_back(child, IsObject() ? place_.Member(child.key) : place_.Item(index));
  }
  return children;
}

absl::StatusOr<std::vector<JsonValue>> JsonValue::ChildObjects(JsonTree::Kind kind) const {
  ASSIGN_OR_RETURN(std::vector<JsonValue> children, Children(kind));
  for (const JsonValue& child : children) {
    if (!child.IsObject()) return child.Mismatch("an object");
  }
  return children;
}

absl::Status JsonValue::Mismatch(const char* expected) const {
  constexpr std::array kKinds = {"nothing",    "the value", "the number",
                                 "the string", "an array",  "an object"};
  return place_.Refuse("expected ", expected, ", but found ",
                       kKinds[static_cast<size_t>(tree_->kind)],
                       tree_->text.empty() ? "" : " " + Quote(tree_->text));
}

}  // namespace matchprobe::formats
