#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats::html {

// A round on paper, with boxes to tick. Guests may see it, so it has no probabilities, weights or
// reasons.
std::string PrintedSheet(const v1::RoundSheet& sheet);

}  // namespace matchprobe::formats::html
