// The laboratory's sheet for a round of an exchange. It has the crossmatches that are wanted, also
// those of earlier rounds, and the results that are in. It names nobody else.
#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats {

std::string LaboratoryCsv(const v1::RoundSheet& sheet, char delimiter);

namespace html {
std::string LaboratoryPage(const v1::RoundSheet& sheet);
}  // namespace html

}  // namespace matchprobe::formats
