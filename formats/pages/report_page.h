#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats::html {

// The strategies against the bound, progress by round, and a round.
std::string ReportPage(const std::string& title, const v1::PoolReport& report);

}  // namespace matchprobe::formats::html
