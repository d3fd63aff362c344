// Walks through the lines of a text that a program wrote, which has no quotes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/place.h"

namespace matchprobe::formats {

class LineReader {
 public:
  // The text must outlive the reader.
  LineReader(const std::string& path, std::string_view text)
      : file_(Place::InFile(path)), text_(text) {}

  // The next line that is not blank, trimmed.
  std::optional<std::string_view> Next();
  // What Next would give; empty at the end.
  std::string_view Peek() const { return LineReader(*this).Next().value_or(""); }
  // That of the latest line that Next gave.
  Place place() const { return file_.Line(latest_line_); }

 private:
  Place file_;
  std::string_view text_;
  int lines_taken_ = 0;
  int latest_line_ = 0;
};

// These two stop past kMaxColumns fields.
// The fields between commas, trimmed, and without the empty ones at the end.
std::vector<std::string_view> SplitAtCommas(std::string_view line);
// The fields between runs of spaces and tabs.
std::vector<std::string_view> SplitAtSpaces(std::string_view line);

}  // namespace matchprobe::formats
