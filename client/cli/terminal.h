// Text for people. Whatever a user wrote goes through Printable before it reaches a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace matchprobe::cli {

// With control characters, changes of direction and invalid bytes written as escapes.
std::string Printable(std::string_view text);

// One word of a shell command that can be pasted as it stands.
std::string ShellWord(std::string_view text);

// Up to three decimals, or three significant digits of a number below 1.
std::string Rounded(double value);

// "1 probe", "2 probes".
std::string Count(int64_t count, const char* singular, const char* plural = nullptr);

// Columns that line up in any script. It makes its cells printable.
class TextTable {
 public:
  using Row = std::vector<std::string>;

  TextTable() = default;
  explicit TextTable(const Row& headings) { Add(headings); }

  void Add(Row row);
  // Takes out the columns that have nothing below their heading, unless there are no rows.
  TextTable& DropEmptyColumns();
  std::string ToString() const;

 private:
  std::vector<Row> rows_;
};

}  // namespace matchprobe::cli
