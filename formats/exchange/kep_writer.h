#pragma once

#include <string>

#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

// The pool in kep_solver's JSON, schema 3, with a line for each person. See also kep_extras.h.
std::string WriteKepJson(const v1::ExchangeContents& contents);

}  // namespace matchprobe::formats
