// Who meets whom in one round of an evening. It is one maximum-weight matching, in which each of
// these outweighs all that follow it:
//
//   1. Everyone meets everyone, if the rounds and tables suffice (timetable.h).
//   2. As many tables as possible are in use.
//   3. Those are seated who could otherwise end with the fewest dates, and among equals those who
//      sat out the round before. A pool may do without this.
//   4. When a round is planned again, its dates stay as they were.
//   5. The strategy's scores.
//
// The seed breaks any tie.
#pragma once

#include <optional>
#include <vector>

#include "core/dating/strategy.h"

namespace matchprobe::dating {

struct Seating {
  std::vector<EdgeId> dates;           // Ascending.
  std::optional<Timetable> timetable;  // Set if the pool's is to be replaced.
};

Seating Seat(const Turn& turn, Scores scores);

}  // namespace matchprobe::dating
