#include "core/exchange/levels.h"

#include <array>
#include <cmath>

#include "absl/strings/str_split.h"
#include "core/named.h"
#include "status/macros.h"

namespace matchprobe::exchange {

namespace {

int MemberCount(const Graph& graph, const Route& route) {
  return static_cast<int>(route.size()) + (IsChain(graph, route) ? 1 : 0);
}

double Required(const Graph& graph, const Route& route) {
  return static_cast<double>(
      std::ranges::count_if(route, [&](EdgeId e) { return graph[graph[e].to].required; }));
}

double Transplants(const Graph& /*graph*/, const Route& route) {
  return static_cast<double>(route.size());
}

double ThreeWays(const Graph& graph, const Route& route) {
  return MemberCount(graph, route) == 3 ? 1 : 0;
}

// The steps of a three-way that any donor could take the other way. In a chain, the source can
// always be given back to, and stands where the last donor gives.
double BackArcs(const Graph& graph, const Route& route) {
  if (MemberCount(graph, route) != 3) return 0;
  const auto has = [&](VertexId from, VertexId to) {
    return graph.Between(from, to).size() > 0 || graph[to].is_source() ? 1 : 0;
  };
  const auto [a, b, c] = std::tuple(graph[route[0]].from, graph[route[0]].to, graph[route[1]].to);
  return has(b, a) + has(c, b) + has(a, c);
}

double EffectiveTwoWays(const Graph& graph, const Route& route) {
  return MemberCount(graph, route) == 2 || BackArcs(graph, route) > 0 ? 1 : 0;
}

double Score(const Graph& graph, const Route& route) {
  double sum = 0;
  for (const EdgeId e : route) sum += graph[e].w;
  return sum;
}

double UkScore(const Graph& graph, const Route& route) {
  double sum = Score(graph, route);
  for (size_t i = 0; i + 1 < route.size(); ++i)
    sum += AgeExtras(graph[route[i]].donor_age, graph[route[i + 1]].donor_age);
  const Edge& last = graph[route.back()];
  if (!IsChain(graph, route))
    return sum + AgeExtras(last.donor_age, graph[route.front()].donor_age);
  double best = 0;
  for (const float age : graph[last.to].donor_ages)
    best = std::max(best, AgeExtras(last.donor_age, age));
  return sum + best;
}

// In the order of Level. The first is set above all others wherever a recipient is required.
constexpr std::array kLevels = {
    LevelRule{"required", Required},
    LevelRule{"effective-two-ways", EffectiveTwoWays},
    LevelRule{"transplants", Transplants},
    LevelRule{.name = "three-ways", .of = ThreeWays, .sign = -1},
    LevelRule{"back-arcs", BackArcs},
    LevelRule{"score", Score},
    LevelRule{"uk-score", UkScore},
    LevelRule{.name = "expected-transplants", .of = Transplants, .is_expected = true},
    LevelRule{.name = "expected-score", .of = Score, .is_expected = true},
};

}  // namespace

const LevelRule& RuleOf(Level level) { return kLevels[Index(level)]; }

absl::StatusOr<Objective> ParseObjective(std::string_view text) {
  using enum Level;
  Objective objective;
  for (const absl::string_view name : absl::StrSplit(absl::string_view(text.data(), text.size()),
                                                     absl::ByAnyChar(", "), absl::SkipEmpty())) {
    Objective more = {kEffectiveTwoWays, kTransplants, kThreeWays, kBackArcs, kUkScore};
    if (name != "uk") {
      ASSIGN_OR_RETURN(const LevelRule* rule,
                       FindNamed(std::span(kLevels).subspan(1), std::string(name), "level"));
      more = {static_cast<Level>(rule - kLevels.data())};
    }
    for (const Level level : more) {
      if (std::ranges::count(objective, level) > 0)
        return Error(reason::kInvalidValue, "the level ", RuleOf(level).name, " is listed twice");
      objective.push_back(level);
    }
  }
  return objective;
}

double GainOf(Level level, const Edge& edge) {
  return RuleOf(level).of == Transplants ? 1 : edge.w;
}

double AgeExtras(double one, double other) {
  const double gap = std::abs(one - other);
  return one < 0 || other < 0 ? 0 : (gap <= 20 ? 3 : 0) + ((70 - gap) * (70 - gap) / 100'000);
}

}  // namespace matchprobe::exchange
