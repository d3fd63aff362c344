// Gives each date of a round its table, so that few guests move.
//
// A guest who is fixed to a table gets it. A date that is taken up again keeps the table that it
// had. Where there are two sides, one of them stays: the one that has stayed so far, or else the
// smaller, or else the women. Elsewhere as many stay as can.
#pragma once

#include <span>

#include "core/dating/position.h"

namespace matchprobe::dating {

void AssignTables(const Position& position, std::span<Date> dates);

// For one more date in that round: a member's own table, or else the first that is free.
absl::StatusOr<int> FindFreeTable(const Pool& pool, Members members, int round);

}  // namespace matchprobe::dating
