#pragma once

#include <atomic>
#include <functional>
#include <utility>

namespace matchprobe {

// Asks long work to finish early. Solvers poll it between steps and then return the best that they
// have, which is still valid; they never look at a clock. Thread-safe if its callback is.
class StopToken {
 public:
  // Whether this share of the allowed time is spent, or the work is no longer wanted.
  using IsSpent = std::function<bool(double share)>;

  // Never stops anything.
  StopToken() = default;
  explicit StopToken(IsSpent is_spent) : is_spent_(std::move(is_spent)) {}
  explicit StopToken(std::function<bool()> should_stop)
      : is_spent_([stop = std::move(should_stop)](double /*share*/) { return stop(); }) {}

  // For a first phase, which must leave time for another. This token must outlive it.
  StopToken Share(double share) const {
    return StopToken(IsSpent([this, share](double part) {
      if (!is_spent_ || !is_spent_(part * share)) return false;
      hurried_ = true;
      return true;
    }));
  }

  // Poll only when there is work left to give up. Once true, it stays true.
  bool Poll() const {
    if (!fired_ && is_spent_ && is_spent_(1)) fired_ = true;
    return fired_;
  }

  // Stops all work that polls this token, whatever the time.
  void Fire() const { fired_ = true; }

  // Whether any work that polled this very token was cut short.
  bool fired() const { return fired_; }
  // The same, or work that polled a share of it.
  bool cut_anything_short() const { return fired_ || hurried_; }

 private:
  IsSpent is_spent_;
  mutable std::atomic<bool> fired_ = false;
  mutable std::atomic<bool> hurried_ = false;
};

}  // namespace matchprobe
