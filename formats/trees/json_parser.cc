// The part of json_tree.h that reads JSON, through nlohmann's events.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/text/text.h"
#include "formats/trees/json_tree.h"
#include "formats/trees/tree_builder.h"

namespace matchprobe::formats {
namespace {

class JsonEvents final : public nlohmann::json::json_sax_t {
 public:
  JsonEvents(const Place& file, std::string_view text) : file_(file), text_(text), tree_(file) {}

  absl::StatusOr<JsonTree> Read() && {
    if (!nlohmann::json::sax_parse(text_, this)) return failure_;
    return std::move(tree_).Finish();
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
  bool start_array(size_t /*size*/) override { return Pass(tree_.Open(Kind::kArray)); }
  bool start_object(size_t /*size*/) override { return Pass(tree_.Open(Kind::kObject)); }
  bool key(std::string& key) override {
    tree_.SetKey(key);
    return true;
  }
  bool end_array() override { return Pass(tree_.Close()); }
  bool end_object() override { return Pass(tree_.Close()); }

  // The library's own message holds the user's text unescaped, and at any length.
  bool parse_error(size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    constexpr int kNumberOverflow = 406;
    constexpr size_t kShownBytes = 30;
    std::string_view read = text_.substr(0, bytes_read);
    if (read.ends_with('\n')) read.remove_suffix(1);
    const Place place = file_.Line(static_cast<int>(std::ranges::count(read, '\n')) + 1);
    if (bytes_read > text_.size())
      return Pass(place.Refuse("the JSON breaks off; the file may be cut short"));
    size_t start = std::max(read.rfind('\n') + 1, read.size() - std::min(read.size(), kShownBytes));
    const auto is_within_character = [&](size_t at) {
      return at < text_.size() && (static_cast<unsigned char>(text_[at]) & 0xC0U) == 0x80U;
    };
    size_t end = read.size();
    while (is_within_character(start)) --start;
    while (is_within_character(end)) ++end;
    return Pass(
        place.Refuse(error.id == kNumberOverflow ? "a number is too large" : "this is not JSON",
                     " at the end of ", Quote(text_.substr(start, end - start))));
  }

 private:
  using Kind = JsonTree::Kind;

  bool Add(Kind kind, std::string text) { return Pass(tree_.Add(kind, std::move(text))); }

  bool Pass(absl::Status status) {
    failure_ = std::move(status);
    return failure_.ok();
  }

  Place file_;
  std::string_view text_;
  TreeBuilder tree_;
  absl::Status failure_;
};

// About how many there are, in a fraction of the time that parsing takes.
size_t CountValues(std::string_view text) {
  size_t count = 0;
  bool is_in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char byte = text[i];
    if (byte == '\\') ++i;
    if (byte == '"') is_in_string = !is_in_string;
    if (!is_in_string && (byte == ',' || byte == '[' || byte == '{')) ++count;
  }
  return count;
}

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
  const Place file = Place::InFile(path);
  if (text.size() > kMaxValues && CountValues(text) > kMaxValues) return TooManyValues(file);
  return JsonEvents(file, text).Read();
}

}  // namespace matchprobe::formats
