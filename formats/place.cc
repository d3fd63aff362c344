#include "formats/place.h"

#include <algorithm>
#include <regex>

#include "absl/strings/ascii.h"

namespace matchprobe::formats {
namespace {

bool IsPlainKey(std::string_view key) {
  constexpr size_t kLongest = 40;
  return !key.empty() && key.size() <= kLongest &&
         std::ranges::all_of(key, [](char c) { return absl::ascii_isalnum(c) || c == '_'; });
}

}  // namespace

Place Place::Line(int line) const {
  Place place = *this;
  place.line_ = line;
  return place;
}

Place Place::Member(std::string_view key) const {
  std::string path = Path();
  if (!path.empty()) path += '.';
  path += IsPlainKey(key) ? std::string(key) : Quote(key);
  return Place({.file = file(), .path = std::move(path)});
}

Place Place::Item(int index) const {
  Place place = index_ < 0 ? *this : Place({.file = file(), .path = Path()});
  place.index_ = index;
  return place;
}

std::string Place::ToString() const {
  if (line_ > 0) return absl::StrCat(file(), ":", line_);
  const std::string path = Path();
  return path.empty() ? file() : absl::StrCat(file(), ": ", path);
}

std::string Place::WithinFile() const { return line_ > 0 ? absl::StrCat("line ", line_) : Path(); }

std::string Place::NameField(const std::string& field) const {
  return part_->is_table ? "column " + field : field;
}

std::string Place::Path() const {
  return index_ < 0 ? part_->path : absl::StrCat(part_->path, "[", index_, "]");
}

v1::FilePlace Place::ToProto() const {
  v1::FilePlace message;
  message.set_file(file());
  message.set_line(line_);
  message.set_path(Path());
  return message;
}

v1::FileProblem SplitOffPlace(const std::string& message, const std::vector<std::string>& files) {
  // After the name: a sheet, a line, and then a column or a path.
  static const std::regex kPlace(
      R"re((#[^:]*)?(?::(\d{1,9}))?: (?:column ([^ :]+): |((?:[\w.\[\]]|"[^"]*")+): )?)re");
  constexpr size_t kLongestPlace = 1000;
  v1::FileProblem problem;
  problem.set_message(message);
  for (const std::string& file : files) {
    if (!message.starts_with(file) || file.size() < problem.place().file().size()) continue;
    const std::string rest = message.substr(file.size(), kLongestPlace);
    std::smatch parts;
    if (!std::regex_search(rest, parts, kPlace, std::regex_constants::match_continuous)) continue;
    v1::FilePlace& place = *problem.mutable_place();
    place.set_file(file + parts.str(1));
    place.set_line(parts[2].matched ? std::stoi(parts.str(2)) : 0);
    place.set_column(parts.str(3));
    place.set_path(parts.str(4));
    problem.set_message(message.substr(file.size() + parts.length()));
  }
  return problem;
}

}  // namespace matchprobe::formats
