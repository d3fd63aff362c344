// The odds that the operator has given for an evening's pairs, on the scale of features.h.
#pragma once

#include <array>
#include <optional>

#include "core/dating/features.h"
#include "core/dating/state.h"

namespace matchprobe::dating {

struct GivenOdds {
  explicit GivenOdds(const State& state);

  IdVector<PairId, std::array<std::optional<double>, 2>> pairs;  // For each member's yes.
  MeanOdds means;
};

}  // namespace matchprobe::dating
