#include "core/dating/bounds.h"

#include <algorithm>
#include <cmath>

#include "core/dating/estimates.h"
#include "core/dating/position.h"
#include "core/simulation/trials.h"
#include "core/solver/packing_lp.h"

namespace matchprobe::dating {
namespace {

// What the dates that are pending will add, in expectation.
double PendingWorth(const Pool& pool, const learning::Model& world) {
  if (pool.totals().pending_count() == 0) return 0;
  double sum = 0;
  for (const ParticipantId guest : pool.state().guests.ids()) {
    double share = 0.5;
    for (const ProbeId id : pool.EveningOf(guest)) {
      const double chance = MatchChance(pool[id].result, YesChances(pool, world, pool[id].members));
      sum += share * chance * pool[id].weight;
      share *= 1 - (chance * (1 - pool.rules().repeat_worth));
    }
  }
  return sum - pool.totals().matched_weight();
}

// None if the rounds have no end, or no limit on tables.
std::optional<double> TablesLeft(const Position& position) {
  const std::optional<int> rounds = position.graph.limits().rounds;
  if (!rounds || !position.tables) return std::nullopt;
  return static_cast<double>(position.RoomIn(*rounds, RoundSpan::kEndless));
}

// A guest's rows of the LP.
struct Rows {
  int dates;
  std::optional<int> matches;
  std::optional<int> failures;
  // What their matches weigh, as a share of `heaviest`, fills one slot after another.
  std::optional<int> slots;
  double heaviest = 0;
};

Rows AddGuest(const Position& position, VertexId v, solver::PackingLp& lp) {
  const Pool& pool = position.pool;
  const ParticipantId guest = position.guests[v];
  const int dates = position.graph[v].patience;
  const int matched = static_cast<int>(pool.MatchesOf(guest).size());
  Rows rows{.dates = lp.AddRow(dates)};
  if (const std::optional<int> most = pool.rules().max_matches)
    rows.matches = lp.AddRow(*most - matched);
  if (const std::optional<int> left = pool.PatienceLeft(guest)) rows.failures = lp.AddRow(*left);
  const double repeat_worth = pool.rules().repeat_worth;
  if (repeat_worth == 1) return rows;
  for (const EdgeId e : position.graph.Incident(v))
    rows.heaviest = std::max(rows.heaviest, position.graph[e].w);
  if (rows.heaviest == 0) return rows;
  rows.slots = lp.AddRow(0);
  for (int slot = 0; slot < dates; ++slot) {
    lp.AddColumn(rows.heaviest * std::pow(repeat_worth, matched + slot) / 2, {{*rows.slots, 1}});
  }
  return rows;
}

// What `count` more matches, the last of them in part, are worth to a guest who has `matched`.
double WorthOfMore(const Pool& pool, size_t matched, double count) {
  double worth = 0;
  for (int slot = 0; slot < count; ++slot)
    worth += std::min(1.0, count - slot) * std::pow(pool.rules().repeat_worth, matched + slot) / 2;
  return worth;
}

// The LP without the rule that both guests must be at a date: each takes their likeliest partners.
double BoundByGuests(const Position& position) {
  const Graph& graph = position.graph;
  double bound = 0;
  for (const VertexId v : position.guests.ids()) {
    double heaviest = 0;
    for (const EdgeId e : graph.Incident(v)) heaviest = std::max(heaviest, graph[e].w);
    double matches = 0;
    for (const EdgeId e : graph.Incident(v).first(graph[v].patience)) matches += graph[e].p;
    bound += heaviest * WorthOfMore(position.pool,
                                    position.pool.MatchesOf(position.guests[v]).size(), matches);
  }
  return bound;
}

// What could still be won if every date were a match.
double CountingBound(const Pool& pool) {
  double heaviest = 1;
  for (const Pair& pair : pool.state().pairs) heaviest = std::max(heaviest, pair.weight);
  const int rounds = pool.state().rounds.Left(pool.settings()).value_or(RoundSpan::kEndless);
  double matches = 0;
  for (const ParticipantId guest : pool.state().guests.ids()) {
    double dates = std::min(rounds, pool.candidates().PartnerCount(guest));
    for (const ProbeId id : pool.EveningOf(guest)) {
      heaviest = std::max(heaviest, pool[id].weight);
      ++dates;
    }
    matches += WorthOfMore(pool, 0, dates);
  }
  return std::max(0.0, heaviest * matches - pool.totals().matched_weight());
}

}  // namespace

absl::StatusOr<double> BoundKnowing(const Pool& pool, const learning::Model& world,
                                    const StopToken& stop) {
  const Position position = PositionAt(pool, world, pool.round_count() + 1, std::nullopt);
  // Clp takes seconds just to load a larger programme, and cannot be stopped meanwhile.
  constexpr size_t kMostPairsToSolve = 200'000;
  if (position.graph.edges().size() > kMostPairsToSolve || stop.Poll())
    return PendingWorth(pool, world) + BoundByGuests(position);
  solver::PackingLp lp;
  IdVector<VertexId, Rows> guests;
  for (const VertexId v : position.guests.ids()) guests.Add(AddGuest(position, v, lp));
  std::optional<int> tables;
  if (const std::optional<double> left = TablesLeft(position)) tables = lp.AddRow(*left);
  for (const Edge& edge : position.graph.edges()) {
    lp.AddColumn(pool.rules().repeat_worth == 1 ? edge.expected_weight() : 0, {});
    if (tables) lp.Extend({*tables, 1});
    for (const Rows& rows : {guests[edge.u], guests[edge.v]}) {
      lp.Extend({rows.dates, 1});
      if (rows.matches) lp.Extend({*rows.matches, edge.p});
      if (rows.failures) lp.Extend({*rows.failures, 1 - edge.p});
      if (rows.slots) lp.Extend({*rows.slots, -edge.expected_weight() / rows.heaviest});
    }
  }
  ASSIGN_OR_RETURN(const solver::PackingSolution solution, solver::SolvePackingLp(lp, stop));
  return PendingWorth(pool, world) + solution.bound;
}

learning::Model DrawWorld(const IdVector<ParticipantId, Guest>& guests,
                          const learning::Model& model, uint64_t seed) {
  std::vector<uint64_t> labels;
  labels.reserve(guests.size());
  for (const Guest& guest : guests) labels.push_back(DeriveSeed(0, guest.id));
  return model.Draw(DeriveSeed(seed, "traits"), labels);
}

absl::StatusOr<Bounds> MeanOverWorlds(
    const IdVector<ParticipantId, Guest>& guests, const learning::Model& model, uint64_t seed,
    int64_t pair_count, const StopToken& stop,
    absl::FunctionRef<absl::StatusOr<double>(const learning::Model&)> bound,
    absl::FunctionRef<double()> whatever_the_traits) {
  // A large pool varies less from draw to draw, and takes longer.
  constexpr int64_t kPairsInAll = 60'000;
  const int64_t draws = std::clamp<int64_t>(kPairsInAll / (1 + pair_count), 3, 200);
  std::vector<double> bounds;
  while (std::ssize(bounds) < draws && !stop.Poll()) {
    const uint64_t luck = DeriveSeed(DeriveSeed(seed, "bounds"), bounds.size());
    ASSIGN_OR_RETURN(bounds.emplace_back(), bound(DrawWorld(guests, model, luck)));
  }
  if (bounds.size() < 2) {
    const double loose = whatever_the_traits();
    return Bounds{.lp_bound = loose, .upper_bound = loose, .cut_short = true};
  }
  const simulation::Estimate mean = simulation::EstimateMean(bounds);
  return Bounds{.lp_bound = mean.mean,
                .upper_bound = mean.mean,
                .cut_short = stop.fired(),
                .standard_error = mean.standard_error};
}

absl::StatusOr<Bounds> EstimateBounds(const Pool& pool, const StopToken& stop) {
  return MeanOverWorlds(
      pool.state().guests, LearnFrom(pool).model, pool.settings().seed,
      pool.candidates().pair_count(), stop,
      [&](const learning::Model& world) { return BoundKnowing(pool, world, stop); },
      [&] { return CountingBound(pool); });
}

}  // namespace matchprobe::dating
