// How the values of an exchange pool's entries are checked, and how messages speak of entries.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/place.h"
#include "formats/text/text.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

inline constexpr double kMaxScore = 1e12;

struct ArcValues {
  std::optional<double> score;
  std::optional<double> probability;
  bool blocked = false;
  std::string note;
};

// No value is no error.
absl::Status CheckFromZeroTo(double most, std::optional<double> value, const char* field,
                             const Place& place);
// Refuses values out of range, and sets the others.
absl::Status SetArcValues(const ArcValues& values, const Place& place, v1::ArcEntry& arc);

// A recipient's cPRA under any of its names, which `read` looks up. They must agree.
absl::StatusOr<std::optional<double>> FindCpra(
    const std::function<absl::StatusOr<std::optional<double>>(const char*)>& read,
    const Place& place);
// Takes the error of arithmetic off a computed cPRA, which could put it below its band's edge.
double RoundCpra(double cpra);

// The error for `what` being listed twice.
absl::Status RefuseSecond(const std::string& what, const Place& first, const Place& second);
std::string NameArc(const v1::ArcEntry& arc);
}  // namespace matchprobe::formats
