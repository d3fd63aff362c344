// Numbers as spreadsheets write them: with a decimal point or comma, thousands marks, or a percent
// sign. "1,500" can be read two ways, and the table's other numbers decide which.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/tables/table.h"

namespace matchprobe::formats {

class NumberReader {
 public:
  // Learns the decimal mark from `columns`, and points out percentages that look like fractions.
  // The table must outlive the reader.
  NumberReader(const Table& table, const std::vector<const Column*>& columns);

  // None for an empty cell. A heading with a percent sign applies to its whole column.
  absl::StatusOr<std::optional<double>> Read(size_t row, const Column& column) const;
  // The same for a column whose heading has a percent sign that means nothing.
  absl::StatusOr<std::optional<double>> ReadUnscaled(size_t row, const Column& column) const;
  absl::StatusOr<std::optional<int>> ReadWhole(size_t row, const Column& column) const;
  // A whole column, with -1 for a cell that has no number.
  std::vector<double> ReadAll(const Column& column) const;

 private:
  // Whether a number that parses with a decimal point, and has no comma, means just that.
  bool TrustsPoints() const;
  void LearnDecimalMark(const Column& column);
  void PointOutTinyPercentages(const Column& column) const;
  absl::StatusOr<std::optional<double>> ReadAs(size_t row, const Column& column,
                                               bool is_percent) const;

  const Table& table_;
  bool has_decimal_point_ = false;
  bool has_decimal_comma_ = false;
};

}  // namespace matchprobe::formats
