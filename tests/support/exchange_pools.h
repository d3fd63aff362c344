// Exchange pools for tests: written out, or drawn from a seed.
//
// A recipient is a letter from a to m. Donors "a1" and "a2" give for "a", and "n1" and "n2" are
// non-directed. The arc from donor "a1" to "b" is "a1b".
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/exchange/planner.h"
#include "core/exchange/pool.h"
#include "tests/support/pools.h"

namespace matchprobe::testing {

struct ArcSpec {
  std::string name;
  std::optional<double> p = 0.5;
  double score = 1;
  Outcome result = Outcome::kPending;
};

struct RecipientSpec {
  std::optional<int> patience;
  double bonus = 0;
  bool required = false;
  std::optional<double> cpra;
};

struct ExchangeSpec {
  std::vector<ArcSpec> arcs;
  exchange::Rules rules;
  Settings settings = {.strategy = "max-weight"};
  // Whoever is at an end of an arc takes part, whether listed here or not.
  std::map<char, RecipientSpec> recipients;
};

using ArcNames = std::vector<std::string>;  // Of a cycle or a chain, in order.

// These two view their argument.
exchange::ArcKey KeyOf(std::string_view arc);
exchange::Contents ContentsOf(const ExchangeSpec& spec);

exchange::Pool BuildExchange(const ExchangeSpec& spec);
// A pool with up to this many recipients and arcs. Its caps, limits, patience, probabilities,
// scores and donors are all at random. Nobody is required.
ExchangeSpec RandomExchange(Rng& rng, int max_recipients, int max_arcs);
// A `max-weight` pool of any size, with one non-directed donor for every twenty recipients. Each
// donor has about `degree` arcs, with random scores and the probability `p`.
exchange::Pool EvenExchange(int recipients, int degree, double p, const exchange::Rules& rules,
                            int rounds);

std::string Name(const exchange::Pool& pool, exchange::ArcId arc);
std::vector<ArcNames> Names(const exchange::Pool& pool, const exchange::RoundPlan& plan);
exchange::Exchange ArcsOf(const exchange::Pool& pool, const ArcNames& names);

absl::StatusOr<exchange::RoundPlan> TryToPlan(const exchange::Pool& pool,
                                              const StopToken& stop = StopToken());
exchange::RoundPlan Plan(const exchange::Pool& pool);
// Starts a round with this one exchange.
absl::Status Offer(exchange::Pool& pool, const ArcNames& names);
absl::Status Tell(exchange::Pool& pool, const exchange::Report& report);
absl::Status Tell(exchange::Pool& pool, std::string_view arc, Outcome result);

}  // namespace matchprobe::testing
