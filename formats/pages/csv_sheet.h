#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats {

// A round as a table to fill in, which FileReader reads back as outcomes.
std::string CsvSheet(const v1::RoundSheet& sheet, char delimiter);

}  // namespace matchprobe::formats
