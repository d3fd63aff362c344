// The rounds in which someone is available, as people write them: "1-3", "2 4", "3-" or "all".
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "formats/tables/numbers.h"
#include "formats/tables/table.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

absl::StatusOr<v1::Attendance> ParseAttendance(std::string_view text);
std::string WriteAttendance(const v1::Attendance& attendance);

bool Attends(const v1::Attendance& attendance, int round);

// How long the person of a row stays: their patience and their rounds, where the table has them.
absl::Status ReadStay(const Table& table, const NumberReader& numbers, size_t row,
                      const Column& patience, const Column& available,
                      v1::ParticipantEntry& person);

}  // namespace matchprobe::formats
