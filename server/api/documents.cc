#include "server/api/documents.h"

#include <algorithm>

#include "proto/parts.h"
#include "status/reason.h"

namespace matchprobe::server {

List<std::string> InPieces(std::string_view text) {
  const auto is_within_character = [&](size_t i) {
    return i < text.size() && (static_cast<uint8_t>(text[i]) & 0xC0U) == 0x80U;
  };
  List<std::string> pieces;
  while (!text.empty()) {
    size_t size = std::min(text.size(), kPartBytes / 4);
    while (is_within_character(size)) ++size;
    *pieces.Add() = text.substr(0, size);
    text.remove_prefix(size);
  }
  return pieces;
}

absl::StatusOr<char> DelimiterIn(const std::string& given) {
  if (given.empty()) return ',';
  if (given == "," || given == ";" || given == "\t") return given[0];
  return At("delimiter",
            Error(reason::kInvalidValue, "give a comma, a semicolon or a tab, not ", Quote(given)));
}

}  // namespace matchprobe::server
