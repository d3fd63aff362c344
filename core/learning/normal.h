// The standard normal distribution.
#pragma once

#include <cmath>
#include <numbers>

#include "core/random.h"

namespace matchprobe::learning {

inline double Density(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

inline double ChanceBelow(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

// The inverse of ChanceBelow, for a chance that is neither 0 nor 1. From 0, Newton's method closes
// in from one side.
inline double Quantile(double chance) {
  double z = 0;
  double step = 1;
  while (std::abs(step) > 1e-9) {
    step = (chance - ChanceBelow(z)) / Density(z);
    z += step;
  }
  return z;
}

// Box and Muller's method.
inline double DrawNormal(Rng& rng) {
  const double radius = std::sqrt(-2 * std::log(1 - rng.Uniform()));
  return radius * std::cos(2 * std::numbers::pi * rng.Uniform());
}

}  // namespace matchprobe::learning
