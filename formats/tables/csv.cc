#include "formats/tables/csv.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "formats/limits.h"
#include "formats/text/text.h"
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
  std::vector<std::string_view> fields;
  RETURN_IF_ERROR(Next(fields));
  return std::vector<std::string>(fields.begin(), fields.end());
}

absl::Status CsvReader::Next(std::vector<std::string_view>& fields) {
  fields.clear();
  if (!quoted_.empty()) unquoted_.clear();
  quoted_.clear();
  for (bool goes_on = true; goes_on;) {
    if (fields.size() == kMaxColumns) {
      return Error(reason::kLimitExceeded, "a row may have at most ", kMaxColumns, " cells");
    }
    const std::string_view start = text_;
    std::string_view field = TakeUntilBreak();
    if (field.size() <= kMaxCellBytes) field = Trim(field);
    if (field.starts_with('"')) {
      quoted_.push_back(fields.size());
      text_ = start.substr(field.data() - start.data());
      ASSIGN_OR_RETURN(unquoted_.emplace_back(), TakeQuoted());
      field = unquoted_.back();
    }
    if (field.size() > kMaxCellBytes) {
      return Error(reason::kLimitExceeded, "a cell may have at most ", kMaxCellBytes, " bytes");
    }
    fields.push_back(field);
    goes_on = text_.starts_with(delimiter_);
    if (!text_.empty()) text_.remove_prefix(1);
  }
  ++line_;
  last_width_ = fields.size();
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return absl::OkStatus();
}

void CsvReader::SkipLine() {
  text_.remove_prefix(std::min(text_.find('\n'), text_.size() - 1) + 1);
  ++line_;
}

absl::StatusOr<std::string> CsvReader::TakeQuoted() {
  std::string field;
  // Each turn takes one quoted stretch. Where two touch, they stand for a quote between them.
  for (bool is_first = true; text_.starts_with('"') && field.size() <= kMaxCellBytes;
       is_first = false) {
    const size_t close = text_.find('"', 1);
    if (close == std::string_view::npos) {
      return Error(reason::kInvalidValue, "a quote is opened and never closed");
    }
    if (!is_first) field += '"';
    field += text_.substr(1, std::min(close - 1, kMaxCellBytes + 1));
    text_.remove_prefix(close + 1);
  }
  if (field.size() > kMaxCellBytes) return field.substr(0, kMaxCellBytes + 1);
  line_ += static_cast<int>(std::ranges::count(field, '\n'));
  if (const std::string_view rest = Trim(TakeUntilBreak()); !rest.empty()) {
    return Error(reason::kInvalidValue, Quote(rest),
                 " follows a closing quote; within quotes, write a quote twice");
  }
  return field;
}

std::string_view CsvReader::TakeUntilBreak() {
  size_t size = 0;
  const size_t most = std::min(text_.size(), kMaxCellBytes + 1);
  while (size < most && text_[size] != delimiter_ && text_[size] != '\n') ++size;
  const std::string_view taken = text_.substr(0, size);
  text_.remove_prefix(size);
  return taken;
}

}  // namespace matchprobe::formats
