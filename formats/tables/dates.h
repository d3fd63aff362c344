// Dates as people and spreadsheets write them.
#pragma once

#include <string>

#include "formats/tables/table.h"

namespace matchprobe::formats {

// Takes 2026-03-31, 31.3.2026 and 31 Mar 2026, with any time after them. It takes 31/3/2026 or
// 3/31/2026 if some date of the column shows which comes first.
class DateReader {
 public:
  DateReader(const Table& table, const Column& column);

  // As in 2026-03-31. Empty for an empty cell.
  absl::StatusOr<std::string> Read(size_t row) const;

 private:
  const Table& table_;
  const Column& column_;
  bool has_day_first_ = false;
  bool has_month_first_ = false;
};

}  // namespace matchprobe::formats
