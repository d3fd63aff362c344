#include "core/pairing/ratios.h"

#include <gtest/gtest.h>

#include <cmath>

namespace matchprobe::pairing {
namespace {

// The paper's definition: the integral over x of eta(x r, x p_max), from Lemmas 6 and 7.
double IntegrateRho(double r, double p_max) {
  constexpr int kSteps = 20000;
  const double whole = std::floor(r / p_max);
  double sum = 0;
  for (int i = 0; i < kSteps; ++i) {
    const double x = (i + 0.5) / kSteps;
    sum += std::pow(1 - x * p_max, whole) * (1 - x * (r - whole * p_max));
  }
  return sum / kSteps;
}

TEST(Rho, AgreesWithThePapersIntegral) {
  for (const double p : {0.001, 0.05, 0.12, 0.3, 0.49, 0.77, 1.0}) {
    EXPECT_NEAR(Rho(2 + 2 * p, p), IntegrateRho(2 + 2 * p, p), 1e-8) << p;
  }
}

TEST(PrefixRoundingRatio, RunsFromThePapersLimitForLongShotsUpToFive) {
  EXPECT_NEAR(PrefixRoundingRatio(1e-300, true), 2 / (1 - std::exp(-2)), 1e-6);
  EXPECT_DOUBLE_EQ(PrefixRoundingRatio(1, true), 5);
  EXPECT_DOUBLE_EQ(PrefixRoundingRatio(1, false), 7.5);
}

TEST(AllowForGap, WeakensARatioByWhatTheSolverLeftUnproven) {
  EXPECT_EQ(AllowForGap(4, {.value = 10, .bound = 10}), 4);
  EXPECT_EQ(AllowForGap(4, {.value = 8, .bound = 10}), 5);
  EXPECT_EQ(AllowForGap(4, {.value = 0, .bound = 10}), std::nullopt);
}

}  // namespace
}  // namespace matchprobe::pairing
