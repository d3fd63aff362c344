// Builds a JsonTree from nlohmann's events, as its own tree lets a repeated key replace the first.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/formats/json_tree.h"
#include "client/formats/text.h"

namespace matchprobe::formats {
namespace {

class JsonTreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  JsonTreeBuilder(const std::string& path, std::string_view text)
      : file_(Place::InFile(path)), text_(text) {}

  absl::StatusOr<JsonTree> Build() && {
    if (!nlohmann::json::sax_parse(text_, this)) return failure_;
    return std::move(root_);
  }

  bool null() override { return Add(Kind::kNull, ""); }
  bool boolean(bool value) override { return Add(Kind::kFlag, value ? "true" : "false"); }
  bool number_integer(int64_t value) override { return Add(Kind::kNumber, absl::StrCat(value)); }
  bool number_unsigned(uint64_t value) override { return Add(Kind::kNumber, absl::StrCat(value)); }
  bool number_float(double /*value*/, const std::string& digits) override {
    return Add(Kind::kNumber, digits);
  }
  bool string(std::string& value) override { return Add(Kind::kString, value); }
  bool binary(binary_t& /*value*/) override { return null(); }
  bool start_array(size_t /*size*/) override { return Open(Kind::kArray); }
  bool start_object(size_t /*size*/) override { return Open(Kind::kObject); }

  bool key(std::string& key) override {
    key_ = key;
    return true;
  }

  bool end_array() override {
    open_.pop_back();
    return true;
  }

  bool end_object() override {
    std::vector<std::string_view> keys;
    for (const JsonTree& member : open_.back()->children) keys.push_back(member.key);
    std::ranges::sort(keys);
    if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
      return Fail(OpenPlace().Refuse("the key ", Quote(*twice), " is there twice"));
    }
    open_.pop_back();
    return true;
  }

  // The library's own message holds the user's text unescaped, and at any length.
  bool parse_error(size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    constexpr int kNumberOverflow = 406;
    constexpr size_t kShownBytes = 30;
    std::string_view read = text_.substr(0, bytes_read);
    if (read.ends_with('\n')) read.remove_suffix(1);
    const Place place = file_.Line(static_cast<int>(std::ranges::count(read, '\n')) + 1);
    if (bytes_read > text_.size())
      return Fail(place.Refuse("the JSON breaks off; the file may be cut short"));
    size_t start = std::max(read.rfind('\n') + 1, read.size() - std::min(read.size(), kShownBytes));
    const auto is_within_character = [&](size_t at) {
      return at < text_.size() && (static_cast<unsigned char>(text_[at]) & 0xC0U) == 0x80U;
    };
    size_t end = read.size();
    while (is_within_character(start)) --start;
    while (is_within_character(end)) ++end;
    return Fail(
        place.Refuse(error.id == kNumberOverflow ? "a number is too large" : "this is not JSON",
                     " at the end of ", Quote(text_.substr(start, end - start))));
  }

 private:
  using Kind = JsonTree::Kind;

  JsonTree& Append(Kind kind) {
    JsonTree& value = open_.empty() ? root_ : open_.back()->children.emplace_back();
    value.kind = kind;
    value.key = std::exchange(key_, "");
    return value;
  }

  bool Add(Kind kind, std::string text) {
    Append(kind).text = std::move(text);
    return true;
  }

  bool Open(Kind kind) {
    if (open_.size() == kMaxNesting) {
      return Fail(OpenPlace(3).Refuse("values are nested more than ", kMaxNesting, " deep"));
    }
    open_.push_back(&Append(kind));
    return true;
  }

  bool Fail(absl::Status failure) {
    failure_ = std::move(failure);
    return false;
  }

  // That of the innermost open value, or the first steps towards it.
  Place OpenPlace(size_t max_steps = kMaxNesting) const {
    Place place = file_;
    for (size_t i = 1; i < open_.size() && i <= max_steps; ++i) {
      const JsonTree& parent = *open_[i - 1];
      place = parent.kind == Kind::kObject
                  ? place.Member(open_[i]->key)
                  : place.Item(static_cast<int>(parent.children.size()) - 1);
    }
    return place;
  }

  Place file_;
  std::string_view text_;
  JsonTree root_;
  // Only the last of these gains children, so none of them moves.
  std::vector<JsonTree*> open_;
  std::string key_;
  absl::Status failure_;
};

}  // namespace

bool StartsAsJson(std::string_view text) {
  const size_t start = text.find_first_not_of(" \t\n");
  if (start == std::string_view::npos || text[start] != '{') return false;
  // A table may start with an id in braces.
  const size_t next = text.find_first_not_of(" \t\n", start + 1);
  return next == std::string_view::npos ||
         std::string_view("\"'/}").find(text[next]) != std::string_view::npos;
}

absl::StatusOr<JsonTree> ParseJson(const std::string& path, std::string_view text) {
  return JsonTreeBuilder(path, text).Build();
}

}  // namespace matchprobe::formats
