// Bounds how many calls solve at once, since each has a copy of its pool and wants every core.
#pragma once

#include <memory>
#include <semaphore>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace matchprobe::server {

class Solves {
  struct Releaser {
    void operator()(Solves* solves) const { solves->free_.release(); }
  };

 public:
  // The right to solve, for as long as it lives.
  using Slot = std::unique_ptr<Solves, Releaser>;

  explicit Solves(int most) : free_(most) {}

  // Waits for a slot, until `may_wait` gives an error. Thread-safe.
  absl::StatusOr<Slot> Await(absl::FunctionRef<absl::Status()> may_wait) {
    constexpr std::chrono::milliseconds kPollInterval(50);
    while (!free_.try_acquire_for(kPollInterval)) {
      if (absl::Status status = may_wait(); !status.ok()) return status;
    }
    return Slot(this);
  }

 private:
  std::counting_semaphore<> free_;
};

}  // namespace matchprobe::server
