// Help for a slip of the keyboard.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace matchprobe {

// "; did you mean X?" with the choice that is nearest to `word`, or nothing if none is near.
std::string Suggestion(std::string_view word, const std::vector<std::string>& choices);

}  // namespace matchprobe
