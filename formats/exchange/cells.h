// The values that the tables of an exchange share. An empty cell gives none.
#pragma once

#include <cstddef>
#include <optional>

#include "absl/status/statusor.h"
#include "formats/exchange/entries.h"
#include "formats/tables/numbers.h"
#include "formats/tables/table.h"

namespace matchprobe::formats {

absl::StatusOr<std::optional<bool>> ReadFlagCell(const Table& table, size_t row,
                                                 const Column& column);
// A fraction, or a percentage with its sign in the cell or the heading. Gives it from 0 to 1.
absl::StatusOr<std::optional<double>> ReadCpraCell(const Table& table, const NumberReader& numbers,
                                                   size_t row, const Column& column);
// The columns score and probability.
absl::StatusOr<ArcValues> ReadArcCells(const NumberReader& numbers, size_t row);

// Refuses `row` for saying otherwise of `who` than the row `first`.
absl::Status RefuseDisagreement(const Table& table, size_t first, size_t row, const Column& column,
                                const std::string& who);

}  // namespace matchprobe::formats
