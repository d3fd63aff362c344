// What the calls that return documents share.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "proto/lists.h"

namespace matchprobe::server {

// Each piece is UTF-8 by itself, and fits in a part of a reply.
List<std::string> InPieces(std::string_view text);

// That of a CSV, as a request gives it.
absl::StatusOr<char> DelimiterIn(const std::string& given);

}  // namespace matchprobe::server
