#include "core/exchange/prospects.h"

#include <algorithm>
#include <utility>

#include "core/exchange/master.h"
#include "core/exchange/selection.h"
#include "status/macros.h"

namespace matchprobe::exchange {
namespace {

// A transplant is worth this much less for each round that it waits.
constexpr double kDiscount = 0.99;
// Lessons are read off the routes that are within a unit of being used, up to this many.
constexpr size_t kLessonRoutes = 50'000;

struct FluidModel {
  Programme programme;
  std::vector<IdVector<VertexId, int>> vertex_rows;  // By round.
  IdVector<VertexId, std::optional<int>> patience_rows;
};

FluidModel BuildModel(const Graph& graph, const Scenario& scenario, std::span<const Quotas> quotas,
                      size_t first_later, double leave_rate, const StopToken& stop) {
  Terms terms = scenario.terms;
  FluidModel model{{.unit = UnitOfRounds(graph, terms, quotas.front(), stop)}};
  Programme& programme = model.programme;
  for (size_t round = 0; round < quotas.size(); ++round) {
    for (Term& term : terms) term.gain *= kDiscount * (round < first_later ? 1 : 1 - leave_rate);
    programme.AddLayer(graph, terms, quotas[round]);
    IdVector<VertexId, int>& rows = model.vertex_rows.emplace_back();
    for (const VertexId v : graph.vertices().ids()) {
      const int row = programme.AddRow(scenario.presence[v]);
      rows.Add(row);
      for (size_t earlier = 0; earlier < round; ++earlier) {
        programme.layers[earlier].UsesOf(graph, v).push_back({.row = row, .if_done = 1});
      }
      programme.layers[round].UsesOf(graph, v).push_back({.row = row, .if_tried = 1});
    }
  }
  for (const VertexId v : graph.vertices().ids()) {
    model.patience_rows.Add(std::nullopt);
    if (!scenario.patience[v] || *scenario.patience[v] >= std::ssize(quotas)) continue;
    const int row = programme.AddRow(*scenario.patience[v]);
    model.patience_rows[v] = row;
    for (Layer& layer : programme.layers) layer.receiving[v].push_back({.row = row, .if_tried = 1});
  }
  return model;
}

// Raises the lessons and the bridges' stakes to what they are in one round. Both are reduced costs.
void StudyRound(const Master& master, const Layer& layer, const StopToken& stop,
                Prospects& prospects) {
  const Graph& graph = master.graph();
  Terms terms = master.ReducedTerms(layer, master.lp().prices());
  const double fee = Master::Fee(layer, master.lp().prices());
  const Closed none(graph.vertices().size());

  const ChainSearch chains(graph, terms, none);
  for (const VertexId v : graph.vertices().ids()) {
    double& bridge = prospects.stakes[v].bridge;
    if (!graph[v].is_source()) bridge = std::max(bridge, chains.Promise(v) - fee);
  }
  const Search::Harvest nearly_used =
      Search(graph, terms, none, stop).Best(fee - master.programme().unit, kLessonRoutes);
  for (const Route& route : nearly_used.routes) {
    for (const EdgeId e : route) {
      const double p = std::exchange(terms[e].p, 1);
      prospects.lessons[e] = std::max(prospects.lessons[e], Worth(graph, terms, route) - fee);
      terms[e].p = p;
    }
  }
}

}  // namespace

Scenario::Scenario(const Graph& graph)
    : terms(ExpectedWeights(graph)), presence(graph.vertices().size(), 1) {
  for (const Vertex& vertex : graph.vertices()) patience.Add(vertex.patience);
}

absl::StatusOr<Prospects> Foresee(const Graph& graph, const Scenario& scenario,
                                  std::span<const Quotas> quotas, size_t first_later,
                                  double leave_rate, const StopToken& stop) {
  FluidModel model = BuildModel(graph, scenario, quotas, first_later, leave_rate, stop);
  Master master(graph, std::move(model.programme), stop);
  RETURN_IF_ERROR(master.Optimize().status());

  const std::vector<double>& prices = master.lp().prices();
  Prospects prospects{IdVector<VertexId, Stake>(graph.vertices().size()),
                      IdVector<EdgeId, double>(graph.edges().size())};
  for (const VertexId v : graph.vertices().ids()) {
    if (model.patience_rows[v]) prospects.stakes[v].patience = prices[*model.patience_rows[v]];
  }
  for (size_t round = first_later; round < quotas.size() && !stop.Poll(); ++round) {
    for (const VertexId v : graph.vertices().ids()) {
      prospects.stakes[v].value += prices[model.vertex_rows[round][v]];
    }
    StudyRound(master, master.programme().layers[round], stop, prospects);
  }
  return prospects;
}

}  // namespace matchprobe::exchange
