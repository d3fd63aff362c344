// The genders that guests state and seek, which are free text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace matchprobe::formats {

// The same for all the words that mean one thing: "woman", "man", "any", or another that has lost
// its case and its plural.
std::string GenderKey(std::string_view word);

// The words of a list such as "Men, women" or "men and women".
std::vector<std::string> SplitGenders(std::string_view list);

}  // namespace matchprobe::formats
