// Text for people. Whatever a user wrote goes through Printable before it reaches a terminal.
#pragma once

#include <unistd.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/words/printable.h"

namespace matchprobe::cli {

using formats::Count;
using formats::Percent;
using formats::Printable;
using formats::Rounded;

// From the environment; empty if it is not set.
std::string Variable(const std::string& name);

// Whether the file is a terminal that takes escape codes.
bool IsCapableTerminal(int file);

// These numbers are those of the escape codes.
enum class Style : uint8_t {
  kBold = 1,
  kFaint = 2,
  kReverse = 7,
  kRed = 31,
  kGreen = 32,
  kYellow = 33
};
// `text` in that style if it is bound for such a terminal, and NO_COLOR is not set.
std::string Styled(const std::string& text, Style style, int file = STDOUT_FILENO);

// One word of a shell command that can be pasted as it stands.
std::string ShellWord(std::string_view text);

// Columns that line up in any script. It makes its cells printable.
class TextTable {
 public:
  using Row = std::vector<std::string>;

  TextTable() = default;
  explicit TextTable(const Row& headings) : has_headings_(true) { Add(headings); }

  void Add(Row row);
  // Takes out the columns that have nothing below their heading, unless there are no rows.
  TextTable& DropEmptyColumns();
  std::string ToString() const;

 private:
  bool has_headings_ = false;
  std::vector<Row> rows_;
};

}  // namespace matchprobe::cli
