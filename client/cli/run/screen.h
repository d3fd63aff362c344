#pragma once

#include <string>
#include <vector>

#include "client/cli/run/desk.h"

namespace matchprobe::cli {

// The lines of a terminal of this height, with the chosen slot in view and `message` last.
std::vector<std::string> DrawScreen(const Desk& desk, size_t chosen, const std::string& message,
                                    int height);

}  // namespace matchprobe::cli
