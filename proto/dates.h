// The API writes a date as 2026-03-31. Days count from 1 January 1970, in UTC, and 0 stands for
// none.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "google/protobuf/timestamp.pb.h"

namespace matchprobe {

// Empty text is no date.
absl::StatusOr<int> ParseDay(const std::string& date);
std::string FormatDay(int day);
int DayOf(const google::protobuf::Timestamp& time);

}  // namespace matchprobe
