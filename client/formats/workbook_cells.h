// The text of a workbook's cells, as far as their number formats change what they mean.
#pragma once

#include <string>

namespace matchprobe::formats {

struct NumberFormat {
  // From a format's id, and its code if the workbook defines it.
  static NumberFormat Of(int id, const std::string& code);

  bool is_percent = false;
  bool is_date = false;
  size_t least_digits = 0;  // The format 000 makes 7 the id 007.
};

std::string ShowNumber(double value, const NumberFormat& format);

// Without the escapes, such as _x000D_, by which XML holds control characters.
std::string DecodeCellText(const std::string& text);

}  // namespace matchprobe::formats
