// Assertions on statuses.
#pragma once

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>

#include "absl/status/statusor.h"
#include "status/reason.h"

namespace matchprobe::testing {

inline absl::Status StatusOf(const absl::Status& status) { return status; }
template <typename T>
absl::Status StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// These end the test, with the error's message, if there is one.
inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(std::string(status.message()));
}
template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return *std::move(result);
}

template <typename Result>
::testing::AssertionResult Fails(const Result& result, Reason reason,
                                 const std::string& words = "") {
  const absl::Status status = StatusOf(result);
  if (status.code() == reason.code && ReasonOf(status) == reason.name &&
      status.message().find(words) != absl::string_view::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "got " << ReasonOf(status) << " " << status.message();
}

}  // namespace matchprobe::testing
