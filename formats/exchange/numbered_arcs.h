// What PrefLib's and Trimble's formats share: counts, and arcs between numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/place.h"

namespace matchprobe::formats {

struct NumberedArc {
  int source;
  int target;
  double weight;
};

struct DeclaredCounts {
  int vertices;
  int arcs;
};

// A count that a file declares. `what` is what it counts.
absl::StatusOr<int> ReadDeclaredCount(std::string_view text, const char* what, const Place& place);
// The fields of a line that counts the `vertices` and the arcs.
absl::StatusOr<DeclaredCounts> ReadDeclaredCounts(const std::vector<std::string_view>& fields,
                                                  const char* vertices, const Place& place);

// The fields of a line: source, target and weight.
absl::StatusOr<NumberedArc> ReadNumberedArc(const std::vector<std::string_view>& fields,
                                            const Place& place);
// That `number` is one of the `count` from `first`. `role` is what it stands for.
absl::Status CheckNumbered(const char* role, int number, int first, int count, const Place& place);
// That a file had as many of `what` as it declared.
absl::Status CheckDeclaredCount(int declared, size_t found, const char* what, const Place& place);

}  // namespace matchprobe::formats
