#include "core/pairing/star_bound.h"

#include <algorithm>
#include <cmath>

#include "core/pairing/components.h"
#include "core/pairing/exact.h"
#include "core/pairing/stars.h"
#include "core/pairing/timed_stars.h"
#include "core/pairing/wide_split.h"

namespace matchprobe::pairing {
namespace {

struct Descent {
  size_t least_steps;  // However large the graph.
  size_t most_steps;
  size_t most_work;
  double first_size;
  double last_size;
};

constexpr Descent kPlain{60, 600, 100'000'000, 0.3, 0.002};
constexpr Descent kOfShortlist{30, 30, 0, 0.3, 0.02};
constexpr Descent kTimed{0, 1000, 250'000'000, 0.1, 0.001};
constexpr double kMomentum = 0.7;

// Takes steps whose size falls geometrically, and returns the lowest bound on the way.
double Descend(auto& stars, const Descent& descent, const StopToken& stop) {
  double lowest = stars.Solve();
  const size_t affordable = descent.most_work / std::max<size_t>(1, stars.work());
  const size_t steps = std::clamp(affordable, descent.least_steps, descent.most_steps);
  const double shrink =
      std::pow(descent.last_size / descent.first_size, 1.0 / std::max<size_t>(1, steps));
  double size = descent.first_size;
  for (size_t step = 0; step < steps && !stop.Poll(); ++step, size *= shrink) {
    stars.Step(size, kMomentum);
    lowest = std::min(lowest, stars.Solve());
  }
  return lowest;
}

double BoundByStars(const Graph& graph, const StopToken& stop) {
  Stars stars(graph);
  const double bound = Descend(stars, kPlain, stop);

  // On a large graph there would be too few steps to gain anything.
  constexpr size_t kMostTimedEdges = 50'000;
  const int rounds = graph.limits().rounds.value_or(0);
  if (rounds < 2 || rounds > TimedStars::kMostRounds || graph.edges().size() > kMostTimedEdges) {
    return bound;
  }
  TimedStars timed(graph, stars.split());
  return std::min(bound, Descend(timed, kTimed, stop));
}

}  // namespace

double StarBound(const Graph& graph, const StopToken& stop) {
  const EasyParts parts = FindEasyParts(graph);
  double bound = parts.rest.empty() ? 0 : BoundByStars(Restrict(graph, parts.rest).graph, stop);
  for (const std::vector<EdgeId>& part : parts.easy) {
    const std::optional<ExactSolution> best = SolveExactly(Restrict(graph, part).graph, stop);
    bound += best ? best->value : ExpectedWeight(graph, part);
  }
  return bound;
}

double StarBound(const Graph& graph, const Subgraph& shortlist, const StopToken& stop) {
  const auto tune = [&] {
    Stars stars(shortlist.graph);
    Descend(stars, kOfShortlist, stop);
    return std::move(stars).split();
  };
  return BoundByWideSplit(graph, shortlist, tune());
}

}  // namespace matchprobe::pairing
