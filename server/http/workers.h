// Threads for tasks that may block for long. No task waits for another: if every thread is busy, a
// new one starts.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

namespace matchprobe::server {

// Thread-safe.
class Workers {
 public:
  // Waits for all tasks to end.
  ~Workers();

  // False if the system has no thread to give.
  bool Run(std::function<void()> task);

 private:
  void Work();

  std::mutex mutex_;
  std::condition_variable has_task_;
  std::condition_variable has_ended_;
  std::deque<std::function<void()>> tasks_;
  size_t threads_ = 0;
  size_t idle_ = 0;
  bool is_closing_ = false;
};

}  // namespace matchprobe::server
