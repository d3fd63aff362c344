#include "formats/place.h"

#include <algorithm>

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

}  // namespace matchprobe::formats
