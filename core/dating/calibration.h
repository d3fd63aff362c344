// Sets the chances that were estimated beside what then happened.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace matchprobe::dating {

// The answers or dates whose chance was put within one tenth, such as from 0.2 to 0.3.
struct CalibrationBand {
  int64_t count = 0;
  double predicted = 0;  // The sum of their chances.
  int64_t observed = 0;  // How many were a yes, or a match.
};

using CalibrationBands = std::array<CalibrationBand, 10>;

inline void Count(CalibrationBands& bands, double chance, bool has_happened) {
  CalibrationBand& band =
      bands[std::min(static_cast<size_t>(chance * bands.size()), bands.size() - 1)];
  ++band.count;
  band.predicted += chance;
  band.observed += has_happened ? 1 : 0;
}

}  // namespace matchprobe::dating
