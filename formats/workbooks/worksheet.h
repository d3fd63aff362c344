// One sheet of a workbook as the CSV that it would be saved as, with each field a MarkedCell. A
// line is a row. Numbers keep all their digits, whatever the sheet shows of them.
//
// A cell that is merged downwards counts in each of its rows. A formula that was never computed,
// and a cell that a merged one covers from the side, have no value to go by.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/workbooks/workbook_cells.h"
#include "formats/workbooks/workbook_package.h"

namespace matchprobe::formats {

// What all sheets of a workbook share.
struct WorkbookFacts {
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;  // By style.
  bool counts_from_1904 = false;
  // Programs that cannot compute save 0 for each formula, and ask for all to be computed on
  // opening.
  bool computes_on_opening = false;
  bool stopped_computing = false;  // A spreadsheet saved it before it was done.
  size_t room_for_text = kMaxWorkbookMebibytes << 20U;
};

// Trimmed, and with spaces for line breaks, which would put the lines out of step with the rows.
std::string OnOneLine(const std::string& text);

// That of a string, which may come in runs of different fonts.
std::string TextOf(pugi::xml_node string);

// Takes from the `room_for_text` of `book`.
absl::StatusOr<std::string> WorksheetAsCsv(pugi::xml_node worksheet, WorkbookFacts& book);

}  // namespace matchprobe::formats
