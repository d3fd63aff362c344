#include "core/exchange/master.h"

#include <algorithm>

#include "status/macros.h"

namespace matchprobe::exchange {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// In units. A smaller reduced cost is taken for rounding.
constexpr double kLeastReducedCost = 1e-7;
constexpr int kMaxIterations = 2000;
// A pass that proves a bound finds columns that are much alike, so most passes do without.
constexpr int kIterationsPerProof = 10;

Term Charge(const std::vector<Use>& uses, const std::vector<double>& prices) {
  Term charge;
  for (const Use& use : uses) {
    charge.gain += use.if_done * prices[use.row];
    charge.toll += use.if_tried * prices[use.row];
  }
  return charge;
}

}  // namespace

int Programme::AddRow(double capacity) {
  capacities.push_back(capacity);
  return static_cast<int>(capacities.size()) - 1;
}

Layer& Programme::AddLayer(const Graph& graph, Terms terms, Quotas quotas) {
  const IdVector<VertexId, std::vector<Use>> none(graph.vertices().size());
  Layer& layer = layers.emplace_back(Layer{std::move(terms), none, none});
  if (quotas.exchanges) layer.exchange_row = AddRow(*quotas.exchanges);
  if (quotas.crossmatches) layer.crossmatch_row = AddRow(*quotas.crossmatches);
  return layer;
}

Programme OneRound(const Graph& graph, Terms terms, Quotas quotas, double unit) {
  Programme programme{.unit = unit};
  Layer& layer = programme.AddLayer(graph, std::move(terms), quotas);
  for (const VertexId v : graph.vertices().ids()) {
    layer.UsesOf(graph, v).push_back({.row = programme.AddRow(1), .if_tried = 1});
  }
  return programme;
}

Master::Master(const Graph& graph, Programme programme, const StopToken& stop)
    : graph_(graph),
      programme_(std::move(programme)),
      stop_(stop),
      lp_(programme_.unit, stop),
      edge_rows_(graph.edges().size()) {
  for (const double capacity : programme_.capacities) lp_.AddRow(capacity);
}

absl::Status Master::Seed(const std::vector<Column>& columns) {
  for (const Column& column : columns) Add(column);
  return lp_.Solve();
}

absl::Status Master::Refresh(const Closed& closed) {
  RETURN_IF_ERROR(lp_.Solve());
  Price(closed, /*wants_proof=*/true);
  return lp_.Solve();
}

absl::StatusOr<double> Master::Optimize() {
  const Closed none(graph_.vertices().size());
  double bound = kInfinity;
  for (int iteration = 1; iteration <= kMaxIterations; ++iteration) {
    const size_t known = columns_.size();
    // Lagrange: at any prices, the rent and the best route from each vertex bound the value.
    bound = std::min(bound, lp_.rent() + Price(none, iteration % kIterationsPerProof == 0));
    if (columns_.size() == known) break;
    RETURN_IF_ERROR(lp_.Solve());
    if (stop_.Poll()) break;
  }
  return bound;
}

absl::Status Master::Improve(const Closed& closed, double enough) {
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    RETURN_IF_ERROR(lp_.Solve());
    if (lp_.value() >= enough || stop_.Poll()) break;
    const size_t known = columns_.size();
    Price(closed, /*wants_proof=*/false);
    if (columns_.size() == known) break;
  }
  return absl::OkStatus();
}

Terms Master::ReducedTerms(const Layer& layer, const std::vector<double>& prices) const {
  IdVector<VertexId, Term> receiving;
  IdVector<VertexId, Term> giving;
  for (const VertexId v : graph_.vertices().ids()) {
    receiving.Add(Charge(layer.receiving[v], prices));
    giving.Add(Charge(layer.giving[v], prices));
  }
  const double crossmatch = layer.crossmatch_row ? prices[*layer.crossmatch_row] : 0;
  Terms terms = layer.terms;
  for (const EdgeId e : terms.ids()) {
    const Edge& edge = graph_[e];
    terms[e].gain -= receiving[edge.to].gain + giving[edge.from].gain;
    terms[e].toll -= receiving[edge.to].toll + giving[edge.from].toll;
    if (edge.needs_crossmatch) terms[e].toll -= crossmatch;
    if (edge_rows_[e]) terms[e].gain -= prices[*edge_rows_[e]];
  }
  return terms;
}

double Master::Fee(const Layer& layer, const std::vector<double>& prices) {
  return layer.exchange_row ? prices[*layer.exchange_row] : 0;
}

std::vector<solver::GrowingLp::Entry> Master::EntriesOf(const Layer& layer,
                                                        const Route& route) const {
  std::vector<solver::GrowingLp::Entry> entries;
  const auto chances = Chances(graph_, layer.terms, route);
  double crossmatches = 0;
  for (size_t i = 0; i < route.size(); ++i) {
    const Edge& edge = graph_[route[i]];
    for (const auto* uses : {&layer.giving[edge.from], &layer.receiving[edge.to]}) {
      for (const Use& use : *uses) {
        entries.push_back({use.row, use.if_tried + chances[i] * use.if_done});
      }
    }
    if (edge_rows_[route[i]]) entries.push_back({*edge_rows_[route[i]], chances[i]});
    crossmatches += static_cast<double>(edge.needs_crossmatch);
  }
  if (layer.exchange_row) entries.push_back({*layer.exchange_row, 1});
  if (layer.crossmatch_row && crossmatches > 0) {
    entries.push_back({*layer.crossmatch_row, crossmatches});
  }
  return entries;
}

double Master::Price(const Closed& closed, bool wants_proof) {
  double headroom = 0;
  for (int i = 0; i < std::ssize(programme_.layers); ++i) {
    const Layer& layer = programme_.layers[i];
    const Terms terms = ReducedTerms(layer, lp_.prices());
    const double bar = Fee(layer, lp_.prices()) + kLeastReducedCost * programme_.unit;
    const auto is_new = [&](const Route& route) { return !known_.contains(Column{i, route}); };
    Search search(graph_, terms, closed, stop_);
    Search::Harvest harvest =
        wants_proof ? search.BestFromEach(bar, is_new) : search.Disjoint(bar, is_new);
    headroom += wants_proof || harvest.routes.empty() ? harvest.proof : kInfinity;
    for (Route& route : harvest.routes) Add({i, std::move(route)});
  }
  return headroom;
}

void Master::Add(Column column) {
  for (const EdgeId e : column.route) {
    if (programme_.limits_edges && graph_[e].p < 1 && !edge_rows_[e]) {
      edge_rows_[e] = lp_.AddRow(graph_[e].p);
    }
  }
  const Layer& layer = programme_.layers[column.layer];
  lp_.AddColumn(Worth(graph_, layer.terms, column.route), EntriesOf(layer, column.route));
  known_.insert(column);
  columns_.push_back(std::move(column));
}

}  // namespace matchprobe::exchange
