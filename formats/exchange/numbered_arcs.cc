#include "formats/exchange/numbered_arcs.h"

#include <utility>

#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {

absl::StatusOr<int> ReadDeclaredCount(std::string_view text, const char* what, const Place& place) {
  const std::optional<int> count = ParseCount(text);
  if (!count) return place.Refuse(Quote(text), " is not a possible number of ", what);
  return *count;
}

absl::StatusOr<DeclaredCounts> ReadDeclaredCounts(const std::vector<std::string_view>& fields,
                                                  const char* vertices, const Place& place) {
  if (fields.size() != 2) return place.Refuse("expected the numbers of ", vertices, " and of arcs");
  DeclaredCounts counts{};
  ASSIGN_OR_RETURN(counts.vertices, ReadDeclaredCount(fields[0], vertices, place));
  ASSIGN_OR_RETURN(counts.arcs, ReadDeclaredCount(fields[1], "arcs", place));
  return counts;
}

absl::StatusOr<NumberedArc> ReadNumberedArc(const std::vector<std::string_view>& fields,
                                            const Place& place) {
  if (fields.size() != 3) {
    return place.Refuse("an arc has 3 fields (source, target and weight), but the line has ",
                        fields.size());
  }
  const std::optional<int> source = ParseCount(fields[0]);
  const std::optional<int> target = ParseCount(fields[1]);
  if (!source || !target) {
    return place.Refuse(Quote(fields[source ? 1 : 0]), " is not the number of a pair or donor");
  }
  ASSIGN_OR_RETURN(const double weight, ReadNumber(fields[2], place));
  return NumberedArc{*source, *target, weight};
}

absl::Status CheckNumbered(const char* role, int number, int first, int count, const Place& place) {
  if (number >= first && number - first < count) return absl::OkStatus();
  return place.Refuse(role, " ", number, " is out of range: there are ", count, ", numbered from ",
                      first);
}

absl::Status CheckDeclaredCount(int declared, size_t found, const char* what, const Place& place) {
  if (std::cmp_equal(declared, found)) return absl::OkStatus();
  return place.Refuse("the file declares ", declared, " ", what, ", but has ", found,
                      std::cmp_less(found, declared) ? "; it may be cut short" : "");
}

}  // namespace matchprobe::formats
