#include "proto/dates.h"

#include "absl/time/civil_time.h"
#include "status/reason.h"

namespace matchprobe {

absl::StatusOr<int> ParseDay(const std::string& date) {
  constexpr int kLastYear = 2999;
  if (date.empty()) return 0;
  absl::CivilDay day;
  if (absl::ParseCivilTime(date, &day) && absl::FormatCivilTime(day) == date &&
      day > absl::CivilDay() && day.year() <= kLastYear)
    return static_cast<int>(day - absl::CivilDay());
  return Error(reason::kInvalidValue, Quote(date),
               " is not a date after 1970-01-01; write it as in 2026-03-31");
}

std::string FormatDay(int day) {
  return day == 0 ? "" : absl::FormatCivilTime(absl::CivilDay() + day);
}

int DayOf(const google::protobuf::Timestamp& time) {
  return static_cast<int>(absl::CivilDay(absl::CivilSecond() + time.seconds()) - absl::CivilDay());
}

}  // namespace matchprobe
