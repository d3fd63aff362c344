#include "core/pairing/strategies/dependent_rounding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/pairing/coloring.h"
#include "core/pairing/pool.h"
#include "core/pairing/ratios.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

using Rates = IdVector<EdgeId, double>;

bool IsFractional(double y) {
  constexpr double kRoundingError = 1e-9;
  return y > kRoundingError && y < 1 - kRoundingError;
}

// Finds cycles and maximal paths among the edges whose y is fractional.
class Walker {
 public:
  Walker(const Graph& graph, const Rates& y)
      : graph_(graph), y_(y), fractional_(graph.vertices().size()), places_(fractional_.size()) {
    for (const EdgeId e : y.ids()) {
      if (!IsFractional(y[e])) continue;
      for (const VertexId end : {graph[e].u, graph[e].v}) fractional_[end].push_back(e);
    }
  }

  // `start` has a fractional edge.
  std::vector<EdgeId> CycleOrMaximalPath(VertexId start) {
    // A walk that finds no cycle stops at a dead end, from which the next is maximal.
    Walk walk = WalkFrom(start);
    return walk.dead_end ? WalkFrom(*walk.dead_end).edges : std::move(walk.edges);
  }

 private:
  struct Walk {
    std::vector<EdgeId> edges;
    std::optional<VertexId> dead_end;  // None for a cycle.
  };

  Walk WalkFrom(VertexId v) {
    ++walk_count_;
    std::vector<EdgeId> edges;
    while (places_[v].walk != walk_count_) {
      places_[v] = {walk_count_, std::ssize(edges)};
      std::vector<EdgeId>& choices = fractional_[v];
      std::erase_if(choices, [&](EdgeId e) { return !IsFractional(y_[e]); });
      const auto next = std::ranges::find_if(
          choices, [&](EdgeId e) { return edges.empty() || e != edges.back(); });
      if (next == choices.end()) return {std::move(edges), v};
      edges.push_back(*next);
      v = graph_[*next].Other(v);
    }
    edges.erase(edges.begin(), edges.begin() + places_[v].step);
    return {std::move(edges), std::nullopt};
  }

  // When a vertex was last passed.
  struct Place {
    size_t walk = 0;
    std::ptrdiff_t step = 0;
  };

  const Graph& graph_;
  const Rates& y_;
  IdVector<VertexId, std::vector<EdgeId>> fractional_;
  IdVector<VertexId, Place> places_;
  size_t walk_count_ = 0;
};

// Shifts mass between alternate edges until one is whole, in a direction drawn so that no y changes
// in expectation.
void Shift(const std::vector<EdgeId>& walk, Rates& y, Rng& rng) {
  std::array<double, 2> room = {1, 1};  // For raising the even edges, and the odd ones.
  for (size_t i = 0; i < walk.size(); ++i) {
    room[i % 2] = std::min(room[i % 2], 1 - y[walk[i]]);
    room[1 - i % 2] = std::min(room[1 - i % 2], y[walk[i]]);
  }
  const double shift = rng.Chance(room[1] / (room[0] + room[1])) ? room[0] : -room[1];
  for (size_t i = 0; i < walk.size(); ++i) y[walk[i]] += i % 2 == 0 ? shift : -shift;
}

}  // namespace

std::vector<EdgeId> RoundDependently(const Graph& graph, Rates y, Rng& rng) {
  Walker walker(graph, y);
  std::vector<EdgeId> chosen;
  IdVector<VertexId, int> degrees(graph.vertices().size());
  for (const EdgeId e : y.ids()) {
    const auto [u, v] = std::pair(graph[e].u, graph[e].v);
    while (IsFractional(y[e])) Shift(walker.CycleOrMaximalPath(u), y, rng);
    // Patience can stand in the way only by a rounding error in y.
    if (y[e] > 0.5 && degrees[u] < graph[u].patience && degrees[v] < graph[v].patience) {
      chosen.push_back(e);
      ++degrees[u];
      ++degrees[v];
    }
  }
  return chosen;
}

absl::Status CheckDependentRounding(const Position& position) {
  const Settings& settings = position.pool().settings();
  if (!settings.max_rounds || !settings.max_probes_per_round) return absl::OkStatus();
  return Error(reason::kStrategyUnsuitable,
               "dependent-rounding does not bound the probes in a round, so it cannot serve a pool "
               "with limits on both those and the rounds; remove one, or choose round-color-probe");
}

absl::StatusOr<Proposal> DependentRounding(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  const bool two_sided = turn.position.sides().has_value();

  ASSIGN_OR_RETURN(const Relaxation relaxation, turn.position.relaxation());
  Rates y = relaxation.probe_rates;
  if (!two_sided) {
    Sides sides(graph.vertices().size());
    for (const VertexId v : sides.ids()) sides[v] = turn.rng.Chance(0.5);
    for (const EdgeId e : y.ids()) {
      if (sides[graph[e].u] == sides[graph[e].v]) y[e] = 0;
    }
  }
  const std::vector<EdgeId> chosen = RoundDependently(graph, std::move(y), turn.rng);
  Matchings rounds = ColorIntoRounds(graph, chosen, /*two_sided=*/true);
  Shuffle(rounds, turn.rng);
  return Proposal{std::move(rounds), AllowForGap(two_sided ? 3 : 4, relaxation)};
}

}  // namespace matchprobe::pairing
