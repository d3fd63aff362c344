// Gathers a file's errors, so that they can all be mended in one go.
#pragma once

#include <string>

#include "absl/status/status.h"

namespace matchprobe::formats {

class Faults {
 public:
  static constexpr int kMostListed = 20;
  static constexpr const char* kAndMore = "and more";  // The last line, if there were more.

  // Returns whether `status` is OK.
  bool Pass(const absl::Status& status);
  // Whether there are so many that reading should stop.
  bool are_enough() const { return count_ > kMostListed; }
  // The first error, with a line in its message for each.
  absl::Status status() const;

 private:
  absl::Status first_;
  std::string lines_;
  int count_ = 0;
};

}  // namespace matchprobe::formats
