#pragma once

#include <cstdint>

namespace matchprobe {

enum class Outcome : uint8_t { kPending, kSuccess, kFailure, kNoShow, kCancelled };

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
  }
  return "";
}

}  // namespace matchprobe
