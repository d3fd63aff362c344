#include "server/http/workers.h"

#include <chrono>
#include <system_error>
#include <thread>

namespace matchprobe::server {

Workers::~Workers() {
  std::unique_lock lock(mutex_);
  is_closing_ = true;
  has_task_.notify_all();
  has_ended_.wait(lock, [this] { return threads_ == 0; });
}

bool Workers::Run(std::function<void()> task) {
  {
    const std::lock_guard lock(mutex_);
    if (tasks_.size() >= idle_) {
      try {
        std::thread(&Workers::Work, this).detach();
      } catch (const std::system_error&) {
        return false;
      }
      ++threads_;
      ++idle_;
    }
    tasks_.push_back(std::move(task));
  }
  has_task_.notify_one();
  return true;
}

void Workers::Work() {
  constexpr std::chrono::seconds kEndAfter(5);
  std::unique_lock lock(mutex_);
  while (has_task_.wait_for(lock, kEndAfter, [this] { return is_closing_ || !tasks_.empty(); }) &&
         !tasks_.empty()) {
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    --idle_;
    lock.unlock();
    task();
    task = nullptr;
    lock.lock();
    ++idle_;
  }
  --idle_;
  --threads_;
  has_ended_.notify_all();
}

}  // namespace matchprobe::server
