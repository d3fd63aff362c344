#include "client/formats/csv.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "client/formats/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

std::string CsvField(std::string_view text) {
  std::string field(text);
  if (Trim(text) == text && text.find_first_of(",;|\t\r\n\"") == std::string_view::npos)
    return field;
  return '"' + absl::StrReplaceAll(field, {{"\"", "\"\""}}) + '"';
}

absl::StatusOr<std::vector<std::string>> CsvReader::Next() {
  std::vector<std::string> fields;
  fields.reserve(4);
  for (bool goes_on = true; goes_on;) {
    ASSIGN_OR_RETURN(fields.emplace_back(), NextField());
    goes_on = text_.starts_with(delimiter_);
    if (!text_.empty()) text_.remove_prefix(1);
  }
  ++line_;
  last_width_ = fields.size();
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

void CsvReader::SkipLine() {
  text_.remove_prefix(std::min(text_.find('\n'), text_.size() - 1) + 1);
  ++line_;
}

absl::StatusOr<std::string> CsvReader::NextField() {
  const std::string_view start = text_;
  const std::string_view bare = Trim(TakeUntilBreak());
  if (!bare.starts_with('"')) return std::string(bare);

  text_ = start.substr(bare.data() - start.data());
  std::string field;
  // Each turn takes one quoted stretch. Where two touch, they stand for a quote between them.
  for (bool is_first = true; text_.starts_with('"'); is_first = false) {
    const size_t close = text_.find('"', 1);
    if (close == std::string_view::npos) {
      return Error(reason::kInvalidValue, "a quote is opened and never closed");
    }
    if (!is_first) field += '"';
    field += text_.substr(1, close - 1);
    text_.remove_prefix(close + 1);
  }
  line_ += static_cast<int>(std::ranges::count(field, '\n'));
  if (const std::string_view rest = Trim(TakeUntilBreak()); !rest.empty()) {
    return Error(reason::kInvalidValue, Quote(rest),
                 " follows a closing quote; within quotes, write a quote twice");
  }
  return field;
}

std::string_view CsvReader::TakeUntilBreak() {
  size_t size = 0;
  while (size < text_.size() && text_[size] != delimiter_ && text_[size] != '\n') ++size;
  const std::string_view taken = text_.substr(0, size);
  text_.remove_prefix(size);
  return taken;
}

}  // namespace matchprobe::formats
