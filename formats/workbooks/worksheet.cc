#include "formats/workbooks/worksheet.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "formats/limits.h"
#include "formats/tables/cell_text.h"
#include "formats/tables/csv.h"
#include "formats/text/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

using Node = pugi::xml_node;
using Row = std::map<int, std::string>;  // The fields that are not empty, by column.

constexpr int kMostRows = 1 << 20;
constexpr int kMostColumns = kMaxColumns;

struct Position {
  int row = 0;      // From 1.
  int column = -1;  // From 0.
};

// For a cell such as B7.
Position PositionOf(std::string_view cell) {
  Position position;
  for (; !cell.empty() && absl::ascii_isupper(cell.front()) && position.column < kMostColumns;
       cell.remove_prefix(1)) {
    position.column = 26 * (position.column + 1) + (cell.front() - 'A');
  }
  if (!absl::SimpleAtoi({cell.data(), cell.size()}, &position.row)) position.row = 0;
  return position;
}

// Cells that take their value from the first of them: merged ones, or those of an array formula.
struct Range {
  static Range Of(std::string_view cells, bool is_merged) {
    return {PositionOf(cells.substr(0, cells.find(':'))),
            PositionOf(cells.substr(cells.find(':') + 1)), is_merged};
  }

  Position first;
  Position last;
  bool is_merged;
  std::string field;
};

std::string Fault(std::string_view cause) { return MarkedCell{.fault = cause}.ToField(); }

std::string Uncomputed() {
  return Fault(
      "the cell has a formula that was never computed; open the workbook in a spreadsheet, "
      "have it recalculate all, and save it");
}

class SheetReader {
 public:
  SheetReader(Node worksheet, WorkbookFacts& book)
      : worksheet_(worksheet),
        book_(book),
        computes_on_opening_(
            book.computes_on_opening ||
            Child(worksheet, "sheetCalcPr").attribute("fullCalcOnLoad").as_bool()) {
    for (const Node merge : Children(Child(worksheet, "mergeCells"), "mergeCell")) {
      const Range range = Range::Of(merge.attribute("ref").value(), /*is_merged=*/true);
      merges_.emplace(range.first.row, range);
    }
  }

  absl::StatusOr<std::string> Read() && {
    std::vector<Line> lines;
    int commas = 0;
    for (const Node node : Children(Child(worksheet_, "sheetData"), "row")) {
      const int number = node.attribute("r").as_int(static_cast<int>(lines.size()) + 1);
      if (number <= std::ssize(lines) || number > kMostRows)
        return DamagedWorkbook("its rows are out of order");
      lines.resize(number);
      ASSIGN_OR_RETURN(Row row, ReadRow(node));
      RETURN_IF_ERROR(FillRanges(number, row));
      for (const auto& [column, field] : row)
        RETURN_IF_ERROR(Extend(lines.back(), column, CsvField(field)));
      commas = std::max(commas, lines.back().commas);
    }
    // As in a sheet that is saved as CSV, all rows have the same length.
    std::string text;
    for (Line& line : lines) {
      if (!line.text.empty()) RETURN_IF_ERROR(Extend(line, commas, ""));
      text += std::exchange(line.text, {}) + "\n";
    }
    return Compose(text);
  }

 private:
  struct Line {
    std::string text;
    int commas = 0;
  };

  absl::Status Spend(size_t bytes) {
    if (bytes > book_.room_for_text) return WorkbookTooLarge();
    book_.room_for_text -= bytes;
    return absl::OkStatus();
  }

  absl::Status Extend(Line& line, int column, const std::string& field) {
    const size_t gap = column - std::exchange(line.commas, column);
    RETURN_IF_ERROR(Spend(gap + field.size()));
    line.text.append(gap, ',').append(field);
    return absl::OkStatus();
  }

  absl::StatusOr<Row> ReadRow(Node node) {
    Row row;
    int last = -1;
    size_t bytes = 0;
    for (const Node cell : Children(node, "c")) {
      const int column =
          cell.attribute("r").empty() ? last + 1 : PositionOf(cell.attribute("r").value()).column;
      if (column <= std::exchange(last, column) || column >= kMostColumns)
        return DamagedWorkbook("its cells are out of order");
      ASSIGN_OR_RETURN(std::string field,
                       IsUncomputed(cell) ? NoteUncomputed(cell) : FieldOf(cell));
      bytes += field.size();
      if (bytes > book_.room_for_text) return WorkbookTooLarge();
      field = OnOneLine(field);
      if (!field.empty()) row.emplace_hint(row.end(), column, std::move(field));
    }
    return row;
  }

  bool IsUncomputed(Node cell) const {
    if (!Child(cell, "f")) return false;
    const Node saved = Child(cell, "v");
    const std::string_view value = saved.text().get();
    const bool may_be_empty =
        !saved.empty() && std::string_view(cell.attribute("t").value()) == "str";
    return book_.stopped_computing || (value.empty() && !may_be_empty) ||
           (computes_on_opening_ && (value.empty() || value == "0"));
  }

  std::string NoteUncomputed(Node cell) {
    const Node formula = Child(cell, "f");
    if (std::string_view(formula.attribute("t").value()) == "array") {
      open_.emplace_back(Range::Of(formula.attribute("ref").value(), /*is_merged=*/false)).field =
          Uncomputed();
    }
    return Uncomputed();
  }

  absl::StatusOr<std::string> FieldOf(Node cell) const {
    const std::string type = cell.attribute("t").as_string("n");
    const std::string value = Child(cell, "v").text().get();
    const auto name = [&] { return "the cell " + Quote(cell.attribute("r").value()); };
    if (type == "inlineStr") return TextOf(Child(cell, "is"));
    if (value.empty()) return "";
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      size_t index = 0;
      if (absl::SimpleAtoi(value, &index) && index < book_.strings.size())
        return book_.strings[index];
      return DamagedWorkbook(name() + " has lost its text");
    }
    if (type == "e" && !IsErrorValue(value)) return Fault("the cell has a spreadsheet's error");
    if (type != "n") return DecodeCellText(value);
    double number = 0;
    if (!absl::SimpleAtod(value, &number) || !std::isfinite(number))
      return DamagedWorkbook(name() + " has no number");
    const size_t style = cell.attribute("s").as_uint();
    static const NumberFormat kGeneral;
    return NumberField(number, style < book_.formats.size() ? book_.formats[style] : kGeneral,
                       book_.counts_from_1904);
  }

  absl::Status FillRanges(int number, Row& row) {
    const auto [first, last] = merges_.equal_range(number);
    for (auto merge = first; merge != last; ++merge) {
      const auto cell = row.find(merge->second.first.column);
      if (cell != row.end()) open_.emplace_back(merge->second).field = cell->second;
    }
    std::erase_if(open_, [&](const Range& range) { return range.last.row < number; });
    // A row with nothing of its own only makes the one above it taller.
    const bool has_its_own = !row.empty();
    for (const Range& range : open_) {
      RETURN_IF_ERROR(Spend(range.field.size()));
      const int end = has_its_own ? std::min(range.last.column + 1, kMostColumns) : 0;
      for (int column = std::max(range.first.column, 0); column < end; ++column) {
        const bool is_covered = range.is_merged && column > range.first.column;
        row[column] = is_covered
                          ? Fault("the cell is merged with the one to its left; unmerge them")
                          : range.field;
        RETURN_IF_ERROR(Spend(row[column].size()));
      }
    }
    return absl::OkStatus();
  }

  const Node worksheet_;
  WorkbookFacts& book_;
  const bool computes_on_opening_;
  std::multimap<int, Range> merges_;  // By their first row.
  std::vector<Range> open_;           // Those that reach the row that is being read.
};

}  // namespace

std::string OnOneLine(const std::string& text) {
  return std::string(
      Trim(absl::StrReplaceAll(text, {{"\r\n", " "}, {"\r", " "}, {"\n", " "}, {"\uFEFF", ""}})));
}

std::string TextOf(Node string) {
  std::string text = Child(string, "t").text().get();
  for (const Node run : Children(string, "r")) text += Child(run, "t").text().get();
  return DecodeCellText(text);
}

absl::StatusOr<std::string> WorksheetAsCsv(Node worksheet, WorkbookFacts& book) {
  return SheetReader(worksheet, book).Read();
}

}  // namespace matchprobe::formats
