// A pool's history in words.
#pragma once

#include <string>

#include "matchprobe/v1/history.pb.h"

namespace matchprobe::cli {

// One printable line, with the revision and the time.
std::string DescribeEvent(const v1::Event& event);

}  // namespace matchprobe::cli
