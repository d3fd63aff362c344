// A group is a few members whose arcs are all crossmatched together. It has a ranked list of
// alternatives, and the best one whose arcs have all passed goes ahead.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"

namespace matchprobe::exchange {

// A set of a group's arcs, by their positions.
using ArcSet = uint32_t;
// To value a group can take a step for every set of its arcs.
inline constexpr size_t kMostArcsOfAGroup = 20;

struct Alternative {
  using Positions = absl::InlinedVector<int, 4>;

  ArcSet arcs() const;
  bool Has(size_t position) const { return (arcs() >> position & 1U) != 0; }
  bool operator==(const Alternative&) const = default;

  absl::InlinedVector<Positions, 2> exchanges;  // Cycles and chains that share nobody.
  int rank = 0;  // From 0 for the best. Those of one rank are equally good.
  bool is_called_off = false;
};

// For each alternative, the chance that it is the first of the list to pass, if each arc does so
// with its own chance. It is exact.
std::vector<double> ChancesOfAlternatives(std::span<const Alternative> alternatives,
                                          std::span<const double> arc_chances);

// The alternative that goes ahead, or a position past the end if none does. None while a result
// that is outstanding could bring a better one, unless the group is closed.
std::optional<size_t> Decide(std::span<const Alternative> alternatives, ArcSet passed,
                             ArcSet failed, bool is_closed);

}  // namespace matchprobe::exchange
