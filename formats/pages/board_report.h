// What happened in an exchange programme between two dates, for its board.
#pragma once

#include <string>
#include <vector>

#include "matchprobe/v1/programme.pb.h"

namespace matchprobe::formats {

// The headings, and a row for all recipients and for each band of cPRA and blood group.
std::vector<std::vector<std::string>> TallyRows(const v1::ProgrammeReport& report);
// The headings, and a row for each band of the cPRA table.
std::vector<std::vector<std::string>> RateRows(const v1::ProgrammeReport& report);

// A row for each thing that happened.
std::string BoardCsv(const v1::ProgrammeReport& report, char delimiter);

namespace html {
std::string BoardPage(const v1::ProgrammeReport& report);
}  // namespace html

}  // namespace matchprobe::formats
