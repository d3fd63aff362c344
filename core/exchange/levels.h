// The levels that an objective ranks. Each is a function of one cycle or chain, which a round adds
// up. Those of the UK scheme are as kep_solver and Trimble's kep-hierarchical have them.
#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "core/exchange/rules.h"
#include "core/exchange/terms.h"

namespace matchprobe::exchange {

struct LevelRule {
  const char* name;
  double (*of)(const Graph&, const Route&);
  int sign = 1;  // -1 if the least is best.
  // Whether a round has the mean of this over what may go ahead, and not the value of what is
  // planned.
  bool is_expected = false;
};
const LevelRule& RuleOf(Level level);

// From "uk", or from names with commas between them.
absl::StatusOr<Objective> ParseObjective(std::string_view text);

// What an edge adds to a level that is about transplants or scores, without the UK's extras.
double GainOf(Level level, const Edge& edge);

// What `uk-score` adds for the ages of a donor, and of the donor who gives for that one's
// recipient. A negative age is one that is not known.
double AgeExtras(double one, double other);

}  // namespace matchprobe::exchange
