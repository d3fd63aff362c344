// Runs independent trials on several threads, for a pool of any kind.
#pragma once

#include <functional>
#include <span>

#include "absl/status/status.h"
#include "core/stop_token.h"

namespace matchprobe::simulation {

struct Workers {
  int threads = 1;
  // Hears how many trials are done, from one thread at a time.
  std::function<void(int)> on_progress = [](int /*done*/) {};
};

// Calls `trial` with 0 to count - 1, until it fails or `stop` fires. Returns the first error.
absl::Status RunTrials(int count, const Workers& workers, const StopToken& stop,
                       const std::function<absl::Status(int)>& trial);

struct Estimate {
  double mean = 0;
  double standard_error = 0;  // 0 for a single sample.
};

// There is at least one sample.
Estimate EstimateMean(std::span<const double> samples);

}  // namespace matchprobe::simulation
