#include "core/exchange/lookahead.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/exchange/master.h"
#include "status/macros.h"

namespace matchprobe::exchange {
namespace {

double Env(const char* n, double d) { const char* v = getenv(n); return v ? atof(v) : d; }
// A transplant is worth this much less for each round that it waits.
const double kDiscount = Env("DISC", 0.98);
const double kTrust = Env("TRUST", 1);
const double kLessonShare = Env("LESSON", 1);
const double kNearlyUseful = Env("NEAR", 1);
const size_t kLessonRoutes = Env("ROUTES", 50000);

struct FluidModel {
  Programme programme;
  int first_round_rows = 0;  // They come first.
};

FluidModel BuildFluidModel(const Graph& graph, const Outlook& outlook) {
  Terms terms = ExpectedWeights(graph);
  FluidModel model{{.unit = UnitOf(terms), .limits_edges = Env("EDGES", 1) > 0}};
  Programme& programme = model.programme;
  for (int round = 0; round < outlook.rounds; ++round) {
    programme.AddLayer(graph, terms, round == 0 ? outlook.now : outlook.later);
    for (Term& term : terms) term.gain *= kDiscount;
    for (const VertexId v : graph.vertices().ids()) {
      const int row = programme.AddRow(1);
      for (int earlier = 0; earlier < round; ++earlier) {
        programme.layers[earlier].UsesOf(graph, v).push_back({.row = row, .if_done = 1});
      }
      programme.layers[round].UsesOf(graph, v).push_back({.row = row, .if_tried = 1});
    }
    if (round == 0) model.first_round_rows = static_cast<int>(programme.capacities.size());
  }
  for (const VertexId v : graph.vertices().ids()) {
    if (graph[v].patience.value_or(outlook.rounds) >= outlook.rounds) continue;
    const int row = programme.AddRow(*graph[v].patience);
    for (Layer& layer : programme.layers) layer.receiving[v].push_back({.row = row, .if_tried = 1});
  }
  return model;
}

// For each edge, what later rounds would gain if it were known to pass. The best route through it
// may be the very one that has just failed, so the second best counts.
IdVector<EdgeId, double> Lessons(const Master& master, const StopToken& stop) {
  const Graph& graph = master.graph();
  const Programme& programme = master.programme();
  IdVector<EdgeId, double> lessons(graph.edges().size());
  for (const Layer& layer : std::span(programme.layers).subspan(1)) {
    Terms terms = master.ReducedTerms(layer, master.lp().prices());
    const double fee = Master::Fee(layer, master.lp().prices());
    const std::vector<Route> routes =
        Search(graph, terms, Closed(graph.vertices().size()), stop)
            .Best(fee - kNearlyUseful * programme.unit, kLessonRoutes)
            .routes;
    IdVector<EdgeId, std::array<double, 2>> best_two(graph.edges().size());
    for (const Route& route : routes) {
      for (const EdgeId e : route) {
        const double p = std::exchange(terms[e].p, 1);
        double gain = Worth(graph, terms, route) - fee;
        terms[e].p = p;
        for (double& best : best_two[e]) {
          if (gain > best) std::swap(gain, best);
        }
      }
    }
    for (const EdgeId e : lessons.ids()) lessons[e] = std::max(lessons[e], best_two[e][int(Env("SECOND",1))]);
  }
  return lessons;
}

}  // namespace

absl::StatusOr<Terms> LookAhead(const Graph& graph, const Outlook& outlook, const StopToken& stop) {
  FluidModel model = BuildFluidModel(graph, outlook);
  Master master(graph, std::move(model.programme), stop);
  RETURN_IF_ERROR(master.Optimize().status());

  std::vector<double> prices = master.lp().prices();
  std::fill_n(prices.begin(), model.first_round_rows, 0);
  for (double& price : prices) price *= kTrust;
  Terms terms = master.ReducedTerms(master.programme().layers.front(), prices);
  if (kLessonShare == 0) return terms;
  const IdVector<EdgeId, double> lessons = Lessons(master, stop);
  for (const EdgeId e : terms.ids()) {
    if (graph[e].p == 1) continue;
    // The lesson is learnt if the edge passes, unless its transplant goes ahead at once.
    terms[e].toll += kLessonShare * graph[e].p * lessons[e];
    terms[e].gain -= kLessonShare * lessons[e];
  }
  return terms;
}

}  // namespace matchprobe::exchange
