// An IdVector whose copies share their values until one of them is edited. So a pool's millions of
// pairs cost nothing when it is copied for a round or a simulated trial.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

#include "core/ids.h"

namespace matchprobe {

// Copies the value first if anyone else holds it.
template <typename T>
T& Unshare(std::shared_ptr<T>& value) {
  if (value.use_count() > 1) value = std::make_shared<T>(*value);
  // A holder that has just let go of it on another thread has finished reading it.
  std::atomic_thread_fence(std::memory_order_acquire);
  return *value;
}

template <typename Id, typename T>
class SharedVector {
 public:
  const T& operator[](Id id) const { return (*values_)[id]; }
  IdRange<Id> ids() const { return values_->ids(); }
  size_t size() const { return values_->size(); }
  bool empty() const { return values_->empty(); }
  auto begin() const { return std::as_const(*values_).begin(); }
  auto end() const { return std::as_const(*values_).end(); }

  // Ends the life of all references into this vector.
  IdVector<Id, T>& Edit() { return Unshare(values_); }

  bool operator==(const SharedVector& other) const { return *values_ == *other.values_; }

 private:
  std::shared_ptr<IdVector<Id, T>> values_ = std::make_shared<IdVector<Id, T>>();
};

}  // namespace matchprobe
