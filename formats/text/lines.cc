#include "formats/text/lines.h"

#include <algorithm>

#include "formats/limits.h"
#include "formats/text/text.h"

namespace matchprobe::formats {
namespace {

// Takes a piece and the separator after it off `text`, and gives the piece trimmed.
std::string_view TakePiece(std::string_view& text, size_t separator) {
  const std::string_view piece = text.substr(0, separator);
  text.remove_prefix(std::min(piece.size() + 1, text.size()));
  return Trim(piece);
}

}  // namespace

std::optional<std::string_view> LineReader::Next() {
  while (!text_.empty()) {
    ++lines_taken_;
    const std::string_view line = TakePiece(text_, text_.find('\n'));
    if (line.empty()) continue;
    latest_line_ = lines_taken_;
    return line;
  }
  return std::nullopt;
}

std::vector<std::string_view> SplitAtCommas(std::string_view line) {
  std::vector<std::string_view> fields;
  fields.reserve(3);
  while (!line.empty() && fields.size() <= kMaxColumns)
    fields.push_back(TakePiece(line, line.find(',')));
  while (line.empty() && !fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<std::string_view> SplitAtSpaces(std::string_view line) {
  std::vector<std::string_view> fields;
  while (!line.empty() && fields.size() <= kMaxColumns) {
    const std::string_view field = TakePiece(line, line.find_first_of(" \t"));
    if (!field.empty()) fields.push_back(field);
  }
  return fields;
}

}  // namespace matchprobe::formats
