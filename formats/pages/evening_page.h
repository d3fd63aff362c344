#pragma once

#include <string>

#include "matchprobe/v1/view.pb.h"

namespace matchprobe::formats::html {

// The report of a dating pool, for its organiser: the matches, what to expect, how well the answers
// were predicted, and a round.
std::string EveningPage(const std::string& title, const v1::PoolReport& report);

}  // namespace matchprobe::formats::html
