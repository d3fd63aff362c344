// The part of Table that turns what programs write into what was meant, once all rows are in.

#include <algorithm>

#include "absl/strings/numbers.h"
#include "formats/tables/cell_text.h"
#include "formats/tables/faults.h"
#include "formats/tables/sheet.h"
#include "formats/tables/table.h"
#include "status/reason.h"

namespace matchprobe::formats {

void Table::Clean() {
  // Beside an id such as 1.5, the id 1.0 is no whole number.
  bool mends_floats = reading_.points_out_look_alikes || reading_.spellings;
  if (std::ranges::any_of(columns_, &Found::needs_cleaning)) {
    for (const Found& found : columns_) {
      for (size_t row = 0; row < size() && found.column->has_ids(); ++row) {
        mends_floats = mends_floats && !IsFraction(found[row]);
      }
    }
  }
  for (Found& found : columns_) {
    const bool is_respelt = reading_.spellings && found.column->holds == Column::Holds::kPeople;
    if (found.needs_cleaning || is_sheet_ || is_respelt) Clean(found, mends_floats);
  }
}

void Table::Clean(Found& found, bool mends_floats) {
  using enum Column::Holds;
  const Column::Holds holds = found.column->holds;
  bool has_numbers_only = true;
  for (size_t row = 0; row < size() && has_numbers_only; ++row) {
    const std::string_view cell = found[row];
    double ignored = 0;
    has_numbers_only = cell.empty() || IsMissingWord(cell) ||
                       absl::SimpleAtod({cell.data(), cell.size()}, &ignored);
  }
  const std::string column = source_.file() + ": " + source_.NameField(found.column->name);
  bool has_told_of_word = false;
  bool has_told_of_float = false;
  Found clean{};
  for (size_t row = 0; row < size(); ++row) {
    std::string cell(found[row]);
    if (IsMissingWord(cell) && TakesAsEmpty(row, found, has_numbers_only)) {
      if (!std::exchange(has_told_of_word, true)) {
        reading_.notify(column + ": taking " + Quote(cell) + " as an empty cell");
      }
      found.hidden[row] = std::exchange(cell, "");
    }
    const std::optional<std::string> whole = AsWholeNumber(cell);
    if (whole && (holds == kWords || (holds != kValues && mends_floats))) {
      if (holds == kPeople && !std::exchange(has_told_of_float, true)) {
        reading_.notify(column + ": taking ids such as " + Quote(cell) +
                        " as whole numbers, such as " + Quote(*whole) +
                        "; --similar-ids distinct keeps them as they are");
      }
      cell = *whole;
    }
    if (is_sheet_) cell = UnescapeCell(cell);
    clean.Add(reading_.spellings && holds == kPeople ? reading_.spellings->Of(cell) : cell);
  }
  found.text = std::move(clean.text);
  found.starts = std::move(clean.starts);
}

bool Table::TakesAsEmpty(size_t row, const Found& found, bool has_numbers_only) {
  if (reading_.missing_words != MissingWords::kByContext) {
    return reading_.missing_words == MissingWords::kEmpty;
  }
  const std::string_view word = found[row];
  if (!IsDoubtfulWord(word) || found.column->holds == Column::Holds::kValues) return true;
  if (word == "NA" && (found.has_bare_na_only || has_numbers_only)) return true;
  if (found.column->has_ids() && faults_.size() <= Faults::kMostListed) {
    NoteFault(row, found,
              Quote(word) +
                  " could be an id or a missing value; say which with --missing-words text "
                  "or --missing-words empty");
  }
  return false;
}

}  // namespace matchprobe::formats
