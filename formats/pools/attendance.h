// The rounds in which someone is available, as people write them: "1-3", "2 4", "3-" or "all".
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

absl::StatusOr<v1::Attendance> ParseAttendance(std::string_view text);
std::string WriteAttendance(const v1::Attendance& attendance);

bool Attends(const v1::Attendance& attendance, int round);

}  // namespace matchprobe::formats
