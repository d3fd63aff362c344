// The policies of an exchange programme, compared over a timeline.
#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats::html {

std::string PoliciesPage(const std::string& title, const v1::PoolReport& report);

}  // namespace matchprobe::formats::html
