#include "formats/exchange/cells.h"

#include "formats/tables/columns.h"
#include "formats/text/text.h"
#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {

absl::StatusOr<std::optional<bool>> ReadFlagCell(const Table& table, size_t row,
                                                 const Column& column) {
  const std::string_view cell = Trim(table.Cell(row, column));
  const std::optional<bool> flag = ParseFlag(cell);
  if (flag || cell.empty()) return flag;
  return table.ErrorAt(row, column, Quote(cell) + " is neither yes nor no");
}

absl::StatusOr<std::optional<double>> ReadCpraCell(const Table& table, const NumberReader& numbers,
                                                   size_t row, const Column& column) {
  ASSIGN_OR_RETURN(const std::optional<double> cpra, numbers.Read(row, column));
  if (!cpra || (*cpra >= 0 && *cpra <= 1)) return cpra;
  return table.ErrorAt(row, column,
                       Quote(table.Cell(row, column)) +
                           " is not from 0 to 1, or 0% to 100%; write a cPRA as 0.85 or 85%, or "
                           "put % in the heading");
}

absl::StatusOr<ArcValues> ReadArcCells(const NumberReader& numbers, size_t row) {
  ArcValues values;
  ASSIGN_OR_RETURN(values.score, numbers.Read(row, kScore));
  ASSIGN_OR_RETURN(values.probability, numbers.Read(row, kProbability));
  return values;
}

absl::Status RefuseDisagreement(const Table& table, size_t first, size_t row, const Column& column,
                                const std::string& who) {
  const auto describe = [&](size_t at) {
    return table.Cell(at, column).empty() ? "none" : Quote(table.Cell(at, column));
  };
  return table.ErrorAt(row, column,
                       absl::StrCat(who, " has ", describe(row), " here, but ", describe(first),
                                    " on ", table.place(first).WithinFile()));
}

}  // namespace matchprobe::formats
