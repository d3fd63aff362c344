// The text of a workbook's cells, as far as their number formats change what they mean.
#pragma once

#include <string>
#include <vector>

namespace matchprobe::formats {

struct NumberFormat {
  // From a format's id, and its code if the workbook defines it.
  static NumberFormat Of(int id, const std::string& code);

  bool is_percent = false;
  bool is_date = false;
  // How a whole number is shown, if it is shown with more than its digits. There is one entry for
  // each place that a digit may take, and one for the text after the last. "P"000 makes 7 the id
  // P007.
  struct Place {
    std::string before;
    bool shows_zero = false;
  };
  std::vector<Place> places;
};

// The field of a cell that holds this number; see MarkedCell.
std::string NumberField(double value, const NumberFormat& format, bool counts_from_1904);

// Without the escapes, such as _x000D_, by which XML holds control characters.
std::string DecodeCellText(const std::string& text);

}  // namespace matchprobe::formats
