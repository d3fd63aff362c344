#include "core/pairing/shortlist.h"

#include <algorithm>
#include <vector>

#include "core/pairing/star.h"
#include "core/random.h"

namespace matchprobe::pairing {
namespace {

// Half as many would loosen the star bound by 2%. More win nothing in play.
constexpr int kMostPatience = 8;
constexpr int kSpares = 4;
constexpr int kSafeChoices = 2;
// Where pairs are alike, the LP spreads itself thinly over all of them. So a pair that it probes
// less often than this is kept only with a chance in proportion.
constexpr double kSureRate = 0.25;

// From 0 to 1. It also breaks ties, or everyone would choose the same few partners.
double LotOf(EdgeId e) { return Rng(Index(e)).Uniform(); }

struct Choice {
  EndId end{};
  double by_success = 0;  // Its surplus for each success, by which a star puts it in order.
  double by_probe = 0;    // Its surplus and expected weight, which favour a last resort.
};

}  // namespace

Subgraph Shortlist(const Graph& graph, const Relaxation& relaxation) {
  IdVector<EndId, char> is_chosen(2 * graph.edges().size());
  ForEachBlock(graph.vertices().size(), kStarsAtOnce, [&](size_t first, size_t last) {
    std::vector<Choice> choices;
    const auto choose = [&](size_t count, double Choice::* merit) {
      const std::span best = std::span(choices).first(std::min(count, choices.size()));
      std::ranges::partial_sort(choices, choices.begin() + std::ssize(best), std::greater(), merit);
      for (const Choice& choice : best) is_chosen[choice.end] = 1;
    };
    for (const VertexId v : IdRange<VertexId>(first, last)) {
      choices.clear();
      for (const EdgeId e : graph.Incident(v)) {
        constexpr double kNearTie = 0.01;
        const double surplus = relaxation.prices.Surplus(AsLpEdge(graph[e])) +
                               kNearTie * LotOf(e) * graph[e].expected_weight();
        choices.push_back(
            {EndAt(graph, e, v), surplus / graph[e].p, surplus + graph[e].expected_weight()});
      }
      choose(std::min(graph[v].patience, kMostPatience) + kSpares, &Choice::by_success);
      choose(kSafeChoices, &Choice::by_probe);
    }
  });
  std::vector<EdgeId> kept;
  for (const EdgeId e : graph.edges().ids()) {
    const auto is_chosen_by = [&](VertexId v) { return is_chosen[EndAt(graph, e, v)] != 0; };
    if (is_chosen_by(graph[e].u) || is_chosen_by(graph[e].v) ||
        relaxation.probe_rates[e] > kSureRate * (1 - LotOf(e))) {
      kept.push_back(e);
    }
  }
  return Restrict(graph, kept);
}

}  // namespace matchprobe::pairing
