// The approximation ratios that the paper proves, as functions of a pool's largest probability.
#pragma once

#include <numbers>
#include <optional>

#include "core/pairing/relaxation.h"

namespace matchprobe::pairing {

// rho(r, p_max) of Lemma 7: the least chance that an item is reached, when it stands in random
// order among events that each block it, whose probabilities are at most p_max and sum to r.
double Rho(double r, double p_max);

// For probing the rounded solution of LP2 in random order, an edge or a matching at a time:
// 1 / rho(2 + 2 p_max, p_max), which is at most 5, and half as much again on a general graph.
double PrefixRoundingRatio(double p_max, bool two_sided);

inline constexpr double kPapersAlpha = 2 * std::numbers::phi;  // 1 + sqrt 5.

// For section 2.1. Lemma 3 gives 5.75 at the paper's alpha. An edge also takes up at most four
// resources, in an order by inclusion, which gives 5 / (1 - (1 - 1 / alpha)^5), or 5 at alpha = 1.
double RandomOrderRatio(double alpha);

// A ratio proven for an optimum of LP1, restated for the solution at hand. None if that is empty.
std::optional<double> AllowForGap(double ratio, const Relaxation& relaxation);

}  // namespace matchprobe::pairing
