#pragma once

#include <mutex>
#include <optional>

namespace matchprobe {

// A value that is computed when it is first asked for, and once. Thread-safe.
template <typename T>
class Lazy {
 public:
  const T& Get(const auto& compute) const {
    std::call_once(once_, [&] { value_.emplace(compute()); });
    return *value_;
  }

 private:
  mutable std::once_flag once_;
  mutable std::optional<T> value_;
};

}  // namespace matchprobe
