// Text and numbers as people are to read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace matchprobe::formats {

// With control characters, changes of direction and invalid bytes written as escapes.
std::string Printable(std::string_view text);

// Up to three decimals, or three significant digits of a number below 1.
std::string Rounded(double value);

// "57.3%".
std::string Percent(double share, int decimals = 1);

// "1 probe", "2 probes".
std::string Count(int64_t count, const char* singular, const char* plural = nullptr);

}  // namespace matchprobe::formats
