// Splits decoded text into records of fields, after RFC 4180 but with any delimiter.
#pragma once

#include <algorithm>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe::formats {

// `text` as a field, in quotes unless no reader could need them.
std::string CsvField(std::string_view text);

class CsvReader {
 public:
  CsvReader(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  char delimiter() const { return delimiter_; }
  bool AtEnd() const { return text_.empty(); }
  // The line on which the next record starts.
  int line() const { return line_; }

  // Spaces around a field are dropped unless they are within its quotes, and so are the empty
  // fields at the end of a record. An empty line has no fields.
  absl::StatusOr<std::vector<std::string>> Next();
  // The same without copies. The fields last until the reader moves on.
  absl::Status Next(std::vector<std::string_view>& fields);
  // How many fields that record had, with those that were dropped.
  size_t last_width() const { return last_width_; }
  // Whether its field at this position was in quotes.
  bool WasQuoted(size_t position) const { return std::ranges::binary_search(quoted_, position); }
  // Goes on at the next line, whatever this one has.
  void SkipLine();

 private:
  // From its opening quote. One that is too long is cut off just past the limit.
  absl::StatusOr<std::string> TakeQuoted();
  std::string_view TakeUntilBreak();

  std::string_view text_;
  char delimiter_;
  int line_ = 1;
  size_t last_width_ = 0;
  std::vector<size_t> quoted_;
  std::deque<std::string> unquoted_;  // The text of those fields.
};

}  // namespace matchprobe::formats
