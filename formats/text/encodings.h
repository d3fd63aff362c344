// From the bytes of a file to clean text.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "formats/reading.h"

namespace matchprobe::formats {

// Whether ICU knows an encoding by this name, such as windows-1251 or Shift_JIS.
bool IsEncoding(const std::string& name);

// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Any other file is in the
// `encoding` of `reading` or, with a notice, in Windows-1252. Gives UTF-8 with composed accents and
// "\n" for every line end.
absl::StatusOr<std::string> DecodeText(std::string bytes, const Reading& reading);

}  // namespace matchprobe::formats
