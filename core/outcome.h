#pragma once

#include <cstddef>
#include <cstdint>

#include "status/reason.h"

namespace matchprobe {

enum class Outcome : uint8_t {
  kPending,
  kSuccess,
  kFailure,
  kNoShow,
  kCancelled,
  kPartial,
  kLapsed,
  kPassed
};

constexpr const char* OutcomeName(Outcome outcome) {
  switch (outcome) {
    case Outcome::kPending:
      return "pending";
    case Outcome::kSuccess:
      return "success";
    case Outcome::kFailure:
      return "failure";
    case Outcome::kNoShow:
      return "no-show";
    case Outcome::kCancelled:
      return "cancelled";
    case Outcome::kPartial:
      return "partial";
    case Outcome::kLapsed:
      return "lapsed";
    case Outcome::kPassed:
      return "passed";
  }
  return "";
}

// Whether the probe did not take place.
constexpr bool IsCallOff(Outcome outcome) {
  return outcome == Outcome::kNoShow || outcome == Outcome::kCancelled;
}

// A no-show, and no other outcome, names who was absent.
inline absl::Status CheckAbsence(Outcome outcome, size_t absent_count) {
  if ((outcome == Outcome::kNoShow) == (absent_count > 0)) return absl::OkStatus();
  return Error(reason::kInvalidValue, absent_count == 0
                                          ? "a no-show must name who was absent"
                                          : "only a no-show can name someone as absent");
}

// For an outcome that is given ahead, to be replayed.
inline absl::Status CheckIsTruth(Outcome outcome) {
  if (outcome == Outcome::kSuccess || outcome == Outcome::kFailure) return absl::OkStatus();
  return At("outcome",
            Error(reason::kInvalidValue, "real outcomes to replay must be success or failure, not ",
                  OutcomeName(outcome)));
}

}  // namespace matchprobe
