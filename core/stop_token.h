#pragma once

#include <atomic>
#include <functional>
#include <utility>

namespace matchprobe {

// Asks long work to finish early. Solvers poll it between steps and then return the best that they
// have, which is still valid; they never look at a clock. Thread-safe if `should_stop` is.
class StopToken {
 public:
  // Never stops anything.
  StopToken() = default;
  explicit StopToken(std::function<bool()> should_stop) : should_stop_(std::move(should_stop)) {}

  // Poll only when there is work left to give up. Once true, it stays true.
  bool Poll() const {
    if (!fired_ && should_stop_ && should_stop_()) fired_ = true;
    return fired_;
  }

  // Whether any work was cut short.
  bool fired() const { return fired_; }

 private:
  std::function<bool()> should_stop_;
  mutable std::atomic<bool> fired_ = false;
};

}  // namespace matchprobe
