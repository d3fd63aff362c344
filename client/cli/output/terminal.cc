#include "client/cli/output/terminal.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "formats/text/text.h"

namespace matchprobe::cli {
namespace {

size_t Width(std::string_view text) {
  size_t width = 0;
  formats::ForEachCharacter(text, [&](UChar32 character, std::string_view /*bytes*/) {
    if ((U_GET_GC_MASK(character) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return;
    const int jamo = u_getIntPropertyValue(character, UCHAR_HANGUL_SYLLABLE_TYPE);
    if (jamo == U_HST_VOWEL_JAMO || jamo == U_HST_TRAILING_JAMO) return;
    const int kind = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
    width += kind == U_EA_WIDE || kind == U_EA_FULLWIDTH ? 2 : 1;
  });
  return width;
}

}  // namespace

std::string Variable(const std::string& name) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets the environment.
  const char* const value = std::getenv(name.c_str());
  return value == nullptr ? "" : value;
}

bool IsCapableTerminal(int file) { return isatty(file) == 1 && Variable("TERM") != "dumb"; }

std::string Styled(const std::string& text, Style style, int file) {
  if (!IsCapableTerminal(file) || !Variable("NO_COLOR").empty()) return text;
  return absl::StrCat("\x1B[", static_cast<int>(style), "m", text, "\x1B[0m");
}

std::string ShellWord(std::string_view text) {
  const auto is_plain = [](char byte) {
    return absl::ascii_isalnum(byte) || std::string_view("_-./:").find(byte) != std::string::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  return "'" + absl::StrReplaceAll(Printable(text), {{"'", "'\\''"}}) + "'";
}

void TextTable::Add(Row row) {
  for (std::string& cell : row) cell = Printable(cell);
  rows_.push_back(std::move(row));
}

TextTable& TextTable::DropEmptyColumns() {
  if (rows_.size() < 2) return *this;
  for (size_t i = rows_[0].size(); i-- > 0;) {
    const auto is_filled = [i](const Row& row) { return i < row.size() && !row[i].empty(); };
    if (std::any_of(rows_.begin() + 1, rows_.end(), is_filled)) continue;
    for (Row& row : rows_) {
      if (i < row.size()) row.erase(row.begin() + i);
    }
  }
  return *this;
}

std::string TextTable::ToString() const {
  std::vector<size_t> widths;
  for (const Row& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Width(row[i]));
  }
  constexpr size_t kGap = 2;
  std::string text;
  for (const Row& row : rows_) {
    size_t padding = 0;
    for (size_t i = 0; i < row.size(); ++i) {
      if (!row[i].empty()) text.append(std::exchange(padding, 0), ' ').append(row[i]);
      padding += widths[i] - Width(row[i]) + kGap;
    }
    if (has_headings_ && &row == &rows_.front()) text = Styled(text, Style::kBold);
    text += '\n';
  }
  return text;
}

}  // namespace matchprobe::cli
