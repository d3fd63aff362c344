// The rounds in which someone is available.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe {

struct RoundSpan {
  static constexpr int kEndless = std::numeric_limits<int>::max();

  int first = 1;
  int last = kEndless;

  auto operator<=>(const RoundSpan&) const = default;
};

class Attendance {
 public:
  // Every round.
  Attendance() = default;
  // The spans may overlap. None means every round.
  static absl::StatusOr<Attendance> Of(std::vector<RoundSpan> spans);

  // Ascending and apart. None if it is every round.
  const std::vector<RoundSpan>& spans() const { return spans_; }
  bool is_full() const { return spans_.empty(); }

  bool Has(int round) const;
  int CountIn(RoundSpan rounds) const;
  // The first of `rounds` that both have.
  std::optional<int> FirstWith(const Attendance& other, RoundSpan rounds) const;

  bool operator==(const Attendance&) const = default;

 private:
  std::vector<RoundSpan> spans_;
};

}  // namespace matchprobe
