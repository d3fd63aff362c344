// Answers about tiny pools that share no code with core/'s solvers.
#pragma once

#include "tests/support/pools.h"

namespace matchprobe::testing {

// What the best adaptive strategy expects, by trying every set of pairs in every round.
double BruteForceOptimum(const PoolSpec& spec);

// What the pool's strategy expects with this seed, by following every outcome of every round.
double ExpectedGain(const pairing::Pool& pool, uint64_t seed);

}  // namespace matchprobe::testing
