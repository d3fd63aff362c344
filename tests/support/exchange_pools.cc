#include "tests/support/exchange_pools.h"

#include <array>
#include <cmath>
#include <set>

#include "status/macros.h"

namespace matchprobe::testing {

exchange::ArcKey KeyOf(std::string_view arc) { return {arc.substr(0, 2), arc.substr(2)}; }

exchange::Contents ContentsOf(const ExchangeSpec& spec) {
  exchange::Contents contents;
  std::set<std::string_view> seen = {""};
  for (const ArcSpec& arc : spec.arcs) {
    const exchange::ArcKey key = KeyOf(arc.name);
    const std::string_view paired = key.donor.substr(0, key.donor[0] == 'n' ? 0 : 1);
    contents.arcs.push_back({key, arc.score, arc.p});
    if (seen.insert(key.donor).second) contents.donors.push_back({key.donor, paired});
    for (const std::string_view id : {paired, key.recipient}) {
      if (!seen.insert(id).second) continue;
      const auto listed = spec.recipients.find(id[0]);
      const RecipientSpec own = listed == spec.recipients.end() ? RecipientSpec() : listed->second;
      contents.recipients.push_back({id, own.patience, own.cpra, own.bonus, own.required});
    }
  }
  return contents;
}

exchange::Pool BuildExchange(const ExchangeSpec& spec) {
  const exchange::Pool pool =
      Must(exchange::Pool::Create(spec.settings, spec.rules, ContentsOf(spec)));
  exchange::State state = pool.state();
  for (const ArcSpec& arc : spec.arcs) {
    state.arcs[Must(pool.FindArc(KeyOf(arc.name)))].result = arc.result;
  }
  return exchange::Pool(std::move(state));
}

ExchangeSpec RandomExchange(Rng& rng, int max_recipients, int max_arcs) {
  ExchangeSpec spec;
  const char last = static_cast<char>('a' + Between(rng, max_recipients / 2, max_recipients - 1));
  std::vector<std::string> donors = {"n1", "n2"};
  donors.resize(rng.Below(3));
  for (char id = 'a'; id <= last; ++id) {
    if (rng.Chance(0.9)) donors.push_back({id, '1'});
    if (rng.Chance(0.25)) donors.push_back({id, '2'});
    RecipientSpec& recipient = spec.recipients[id];
    if (rng.Chance(0.5)) recipient.patience = Between(rng, rng.Chance(0.1) ? 0 : 1, 3);
    if (rng.Chance(0.1)) recipient.bonus = Between(rng, 1, 5);
  }
  const uint64_t kind_of_p = rng.Below(4);
  const uint64_t kind_of_score = rng.Below(4);
  for (const std::string& donor : donors) {
    for (char id = 'a'; id <= last; ++id) {
      if (id == donor[0]) continue;
      const std::array ps = {0.7, Between(rng, 0, 4) / 4.0, rng.Uniform(), 1 - rng.Uniform() / 2};
      const std::array scores = {1.0, 1.0 * Between(rng, 0, 3), 1 + 9 * rng.Uniform(),
                                 std::pow(10.0, 3 * Between(rng, -1, 3)) * Between(rng, 1, 9)};
      spec.arcs.push_back({donor + id, ps[kind_of_p], scores[kind_of_score]});
    }
  }
  Shuffle(spec.arcs, rng);
  spec.arcs.resize(std::min<size_t>(spec.arcs.size(), Between(rng, max_arcs / 2, max_arcs)));
  spec.rules.max_cycle = Between(rng, rng.Chance(0.3) ? 0 : 2, 4);
  spec.rules.max_chain = Between(rng, 0, 4);
  spec.rules.keeps_bridge_donors = rng.Chance(0.4);
  if (rng.Chance(0.2)) spec.rules.max_crossmatches_per_round = Between(rng, 1, 6);
  if (rng.Chance(0.2)) spec.settings.max_probes_per_round = Between(rng, 1, 2);
  if (rng.Chance(0.7)) spec.settings.max_rounds = Between(rng, 1, 4);
  spec.settings.seed = rng.Next();
  return spec;
}

exchange::Pool EvenExchange(int recipients, int degree, double p, const exchange::Rules& rules,
                            int rounds) {
  Rng rng(1);
  std::vector<std::string> ids(recipients + recipients / 20);
  for (size_t i = 0; i < ids.size(); ++i) ids[i] = std::to_string(i);
  exchange::Contents contents;
  for (int i = 0; i < std::ssize(ids); ++i) {
    if (i < recipients) contents.recipients.push_back({ids[i]});
    contents.donors.push_back({ids[i], i < recipients ? std::string_view(ids[i]) : ""});
    for (int j = 0; j < recipients; ++j) {
      if (j != i && rng.Chance(1.0 * degree / recipients))
        contents.arcs.push_back({{ids[i], ids[j]}, Between(rng, 1, 90), p});
    }
  }
  return Must(
      exchange::Pool::Create({.strategy = "max-weight", .max_rounds = rounds}, rules, contents));
}

std::string Name(const exchange::Pool& pool, exchange::ArcId arc) {
  return pool[pool[arc].donor].id + pool[pool[arc].recipient].id;
}

std::vector<ArcNames> Names(const exchange::Pool& pool, const exchange::RoundPlan& plan) {
  std::vector<ArcNames> round;
  for (const exchange::Exchange& arcs : plan.exchanges) {
    ArcNames& names = round.emplace_back();
    for (const exchange::ArcId arc : arcs) names.push_back(Name(pool, arc));
  }
  return round;
}

exchange::Exchange ArcsOf(const exchange::Pool& pool, const ArcNames& names) {
  exchange::Exchange arcs;
  for (const std::string& name : names) arcs.push_back(Must(pool.FindArc(KeyOf(name))));
  return arcs;
}

absl::StatusOr<exchange::RoundPlan> TryToPlan(const exchange::Pool& pool, const StopToken& stop) {
  return PlanRound(pool, exchange::Position(pool, stop), {pool.settings().seed});
}

exchange::RoundPlan Plan(const exchange::Pool& pool) { return Must(TryToPlan(pool)); }

absl::Status Offer(exchange::Pool& pool, const ArcNames& names) {
  return pool.StartRound({.exchanges = {ArcsOf(pool, names)}});
}

absl::Status Tell(exchange::Pool& pool, const exchange::Report& report) {
  ASSIGN_OR_RETURN(const exchange::Verdict verdict, pool.Resolve(report));
  return pool.Record({&verdict, 1}).status();
}

absl::Status Tell(exchange::Pool& pool, std::string_view arc, Outcome result) {
  return Tell(pool, {.arc = KeyOf(arc), .outcome = result});
}

}  // namespace matchprobe::testing
