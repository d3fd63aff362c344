#include "tests/support/pools.h"

#include <algorithm>
#include <array>

#include "status/macros.h"

namespace matchprobe::testing {

pairing::Pool Build(const PoolSpec& spec) {
  pairing::Contents contents;
  for (const auto& [id, patience] : spec.patience) contents.participants.push_back({id, patience});
  for (const PairSpec& pair : spec.pairs) {
    contents.pairs.push_back({{pair.a, pair.b}, pair.p, pair.w});
    for (const std::string* id : {&pair.a, &pair.b}) {
      if (!spec.patience.contains(*id)) contents.participants.push_back({*id});
    }
  }
  return Must(pairing::Pool::Create(spec.settings, contents));
}

int Between(Rng& rng, int least, int most) {
  return least + static_cast<int>(rng.Below(most - least + 1));
}

PoolSpec RandomPool(Rng& rng, int max_people, int max_pairs) {
  PoolSpec spec;
  const int people = Between(rng, 2, max_people);
  const bool two_sided = rng.Chance(0.5);
  const double weight_range = std::array{0.0, 9.0, 9.0, 1e4}[rng.Below(4)];
  const double p_max = std::array{0.15, 0.6, 1.0}[rng.Below(3)];
  const bool has_ties = rng.Chance(0.3);
  for (int a = 0; a < people; ++a) {
    if (rng.Chance(0.85))
      spec.patience[std::to_string(a)] = Between(rng, rng.Chance(0.1) ? 0 : 1, 4);
    for (int b = a + 1; b < people; ++b) {
      if (two_sided && a % 2 == b % 2) continue;
      const double p = p_max * (has_ties ? Between(rng, 0, 4) / 4.0 : rng.Uniform());
      const double spread = has_ties ? Between(rng, 0, 1) : rng.Uniform() * rng.Uniform();
      spec.pairs.push_back({std::to_string(a), std::to_string(b), p, 1 + weight_range * spread});
    }
  }
  Shuffle(spec.pairs, rng);
  const size_t wanted = Between(rng, (max_pairs + 2) / 3, max_pairs);
  spec.pairs.resize(std::min(spec.pairs.size(), wanted));
  if (rng.Chance(0.5)) spec.settings.max_rounds = Between(rng, 1, 4);
  if (rng.Chance(0.35)) spec.settings.max_probes_per_round = Between(rng, 1, (people + 2) / 3);
  spec.settings.seed = rng.Next();
  return spec;
}

pairing::RoundPlan Plan(const pairing::Pool& pool, std::optional<int> max_probes) {
  const StopToken never;
  return Must(PlanRound(pool, pairing::Position(pool, never), {pool.settings().seed, max_probes}));
}

std::vector<std::string> PlayRound(pairing::Pool& pool, std::optional<int> max_probes) {
  const pairing::RoundPlan plan = Plan(pool, max_probes);
  std::vector<std::string> names;
  names.reserve(plan.pairs.size());
  for (const pairing::PairId pair : plan.pairs) names.push_back(Name(pool, pair));
  if (!names.empty()) Must(pool.StartRound(plan));
  return names;
}

std::string Name(const pairing::Pool& pool, pairing::PairId pair) {
  return pool[pool[pair].members[0]].id + "-" + pool[pool[pair].members[1]].id;
}

absl::Status Probe(pairing::Pool& pool, const std::string& a, const std::string& b) {
  ASSIGN_OR_RETURN(const pairing::PairId pair, pool.FindPair({a, b}));
  return pool.StartRound({.pairs = {pair}});
}

absl::Status Tell(pairing::Pool& pool, const pairing::Report& report) {
  ASSIGN_OR_RETURN(const pairing::Verdict verdict, pool.Resolve(report));
  return pool.Record({&verdict, 1}).status();
}

void EndPending(pairing::Pool& pool, Outcome outcome) {
  std::vector<pairing::Verdict> verdicts;
  for (const ProbeId id : pool.state().probes.ids()) {
    if (pool[id].result.outcome == Outcome::kPending) verdicts.push_back({id, {outcome}});
  }
  Must(pool.Record(verdicts));
}

std::string NameOfStrategy(const ::testing::TestParamInfo<pairing::Strategy>& info) {
  std::string name = info.param.name;
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace matchprobe::testing
