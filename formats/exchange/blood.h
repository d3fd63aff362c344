// ABO blood groups, as files write them.
#pragma once

#include <optional>
#include <string_view>

#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

// O, A, B or AB, in any case, with any subgroup or Rh sign. UNSPECIFIED for anything else.
v1::BloodGroup ParseBloodGroup(std::string_view text);

// A list of them, split as lists of antigens are. None if a word is no blood group.
std::optional<v1::BloodGroups> ParseBloodGroups(std::string_view list);

}  // namespace matchprobe::formats
