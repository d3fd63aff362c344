// Pools for tests: written out, or drawn from a seed.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/pairing/planner.h"
#include "core/pairing/pool.h"
#include "core/pairing/strategy.h"
#include "core/random.h"
#include "tests/support/status_matchers.h"

namespace matchprobe::testing {

struct PairSpec {
  std::string a;
  std::string b;
  double p = 0.5;
  double w = 1;
};

struct PoolSpec {
  std::vector<PairSpec> pairs;
  Settings settings = {.strategy = "max-weight"};
  // Whoever is in a pair takes part, whether listed here or not.
  std::map<std::string, std::optional<int>> patience;
};

pairing::Pool Build(const PoolSpec& spec);

// A pool with up to this many people and pairs. It is two-sided or not, weighted or not, and
// limited in patience, rounds and tables or not, all at random.
PoolSpec RandomPool(Rng& rng, int max_people, int max_pairs);
// A number from `least` to `most`.
int Between(Rng& rng, int least, int most);

pairing::RoundPlan Plan(const pairing::Pool& pool, std::optional<int> max_probes = std::nullopt);
// Starts the next round, and returns its pairs as "a-b". None if there is nothing to probe.
std::vector<std::string> PlayRound(pairing::Pool& pool,
                                   std::optional<int> max_probes = std::nullopt);
std::string Name(const pairing::Pool& pool, pairing::PairId pair);

// Starts a round with this one probe.
absl::Status Probe(pairing::Pool& pool, const std::string& a, const std::string& b);
absl::Status Tell(pairing::Pool& pool, const pairing::Report& report);
void EndPending(pairing::Pool& pool, Outcome outcome);

// For test suites that run with each strategy.
std::string NameOfStrategy(const ::testing::TestParamInfo<pairing::Strategy>& info);

}  // namespace matchprobe::testing

namespace matchprobe::pairing {
inline void PrintTo(const Strategy& strategy, std::ostream* out) { *out << strategy.name; }
}  // namespace matchprobe::pairing
