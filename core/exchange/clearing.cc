#include "core/exchange/clearing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/exchange/dive.h"
#include "core/solver/beliefs.h"
#include "core/solver/integer_packing.h"
#include "core/solver/matching.h"
#include "status/macros.h"

namespace matchprobe::exchange {
namespace {

// In units. Rounds that differ by less are equally good.
constexpr double kIndifference = 1e-5;
// As a share of the bound.
constexpr double kRounding = 1e-12;
// In units. The solvers' arithmetic cannot span more.
constexpr double kLargestPrize = 1e9;
// Routes up to this length are quick to search.
constexpr int kSmallCap = 3;
// The limits on step 3.
constexpr size_t kMaxCandidates = 20'000;
constexpr size_t kMaxGuesses = 1000;
constexpr size_t kGuessesForEachVertex = 2;
constexpr int kMaxNodes = 500;

// No round is worth more, and none less than its negative, whatever the probabilities.
double Ceiling(const Graph& graph, const Terms& terms, bool of_both_signs) {
  const auto size = [&](double value) { return of_both_signs ? std::abs(value) : value; };
  double sum = 0;
  for (const VertexId v : graph.vertices().ids()) {
    double most = 0;
    for (const EdgeId e : graph.In(v)) {
      most = std::max(most, terms[e].p * std::max(0.0, size(terms[e].gain)) + size(terms[e].toll));
    }
    sum += most;
  }
  return sum;
}

// What the worth of every round is a multiple of, if that is a whole number.
std::optional<double> StepOf(const Terms& terms) {
  int64_t step = 0;
  for (const Term& term : terms) {
    const double worth = term.gain + term.toll;
    if (term.p != 1 || worth != std::floor(worth) || std::abs(worth) > 0x1p53) return std::nullopt;
    step = std::gcd(step, static_cast<int64_t>(worth));
  }
  return step > 0 ? std::optional(static_cast<double>(step)) : std::nullopt;
}

// Narrows the gap between the best round that is known and the bound.
class Clearer {
 public:
  Clearer(const Graph& graph, const Terms& terms, Quotas quotas, double unit, const StopToken& stop)
      : graph_(graph),
        terms_(terms),
        quotas_(quotas),
        stop_(stop),
        step_(StepOf(terms)),
        master_(graph, OneRound(graph, terms, quotas, unit), stop),
        best_(graph, quotas),
        bound_(Ceiling(graph, terms, /*of_both_signs=*/false)),
        slack_(kIndifference * unit) {}

  // Takes over the round and the columns of a clearer whose caps were smaller.
  absl::Status StartFrom(const Clearer& earlier) {
    for (const Route& route : earlier.best_.routes()) best_.Add(route);
    worth_ = earlier.worth_;
    return master_.Seed(earlier.master_.columns());
  }

  absl::StatusOr<Clearing> Run(bool wants_proof) {
    Selection first(graph_, quotas_);  // Something to show if time runs out.
    first.Start(terms_, stop_);
    Offer(std::move(first));
    ASSIGN_OR_RETURN(const double relaxed, master_.Optimize());
    const double lp_bound = std::min(bound_, relaxed);
    if (!stop_.fired()) slack_ += kRounding * lp_bound;
    if (step_ < 4 * slack_) step_.reset();  // It would be lost in the rounding.
    Lower(lp_bound);
    Selection rounded(graph_, quotas_);
    RoundGreedily(master_, rounded);
    Offer(std::move(rounded));
    if (graph_.caps().cycle == 2 && graph_.caps().chain == 0 && !quotas_.crossmatches) {
      if (IsOpen()) Match();
    } else if (IsOpen()) {
      const std::vector<double> prices = master_.lp().prices();
      const bool is_solved = relaxed <= master_.lp().rent() + slack_;
      ASSIGN_OR_RETURN(Selection dived, Dive(master_, quotas_, step_, stop_));
      Offer(std::move(dived));
      if (wants_proof && is_solved && IsOpen()) RETURN_IF_ERROR(BranchAndCut(prices, relaxed));
    }
    const double bound = HasGap() ? bound_ : worth_;
    return Clearing{best_.routes(), {worth_, bound}, std::max(lp_bound, bound)};
  }

 private:
  // By how much a round must beat the best to be of interest.
  double LeastStep() const { return step_ ? std::max(slack_, *step_ - slack_) : slack_; }
  bool HasGap() const { return bound_ >= worth_ + LeastStep(); }
  bool IsOpen() const { return HasGap() && !stop_.Poll(); }

  void Lower(double bound) {
    bound_ = std::min(bound_, step_ ? *step_ * std::floor((bound + slack_) / *step_) : bound);
  }

  void Offer(Selection round) {
    round.Fill(terms_, /*bar=*/0, stop_);
    const double worth = Worth(graph_, terms_, round.routes());
    if (worth <= worth_) return;
    best_ = std::move(round);
    worth_ = worth;
  }

  void Offer(const std::vector<Route>& routes, const std::vector<int>& chosen) {
    Selection round(graph_, quotas_);
    for (const int i : chosen) round.Add(routes[i]);
    Offer(std::move(round));
  }

  void Match() {
    const Search::Harvest swaps =
        Search(graph_, terms_, Closed(graph_.vertices().size()), stop_).Best(0, terms_.size() * 8);
    std::vector<solver::WeightedEdge> edges;
    edges.reserve(swaps.routes.size());
    for (const Route& swap : swaps.routes) {
      edges.push_back({static_cast<int>(graph_[swap[0]].from), static_cast<int>(graph_[swap[0]].to),
                       Worth(graph_, terms_, swap)});
    }
    Offer(swaps.routes, solver::MaxWeightMatching(static_cast<int>(graph_.vertices().size()), edges,
                                                  quotas_.exchanges));
    if (swaps.proof == 0) Lower(worth_);
  }

  absl::Status BranchAndCut(const std::vector<double>& prices, double relaxed) {
    const Layer& layer = master_.programme().layers.front();
    const Terms reduced = master_.ReducedTerms(layer, prices);
    const double fee = Master::Fee(layer, prices);
    const auto least_of_interest = [&] { return fee + worth_ + LeastStep() - relaxed - slack_; };
    Search::Harvest candidates = Search(graph_, reduced, Closed(graph_.vertices().size()), stop_)
                                     .Best(least_of_interest(), kMaxCandidates);
    // No round that has any other route is worth more.
    const double proof = candidates.proof + relaxed - fee;
    const auto is_whole = [&] { return proof < worth_ + LeastStep(); };
    std::vector<Route>& routes = candidates.routes;

    // A better round would shorten the list.
    if (!is_whole()) RETURN_IF_ERROR(Guess(routes, reduced, prices));
    if (!IsOpen() || !is_whole()) return absl::OkStatus();
    std::erase_if(routes, [&](const Route& route) {
      return Worth(graph_, reduced, route) <= least_of_interest();
    });
    return Solve(routes, worth_);
  }

  // Looks for a better round among more routes than Cbc can search.
  absl::Status Guess(std::vector<Route> routes, const Terms& reduced,
                     const std::vector<double>& prices) {
    if (kGuessesForEachVertex * graph_.vertices().size() > kMaxGuesses) {
      Believe(routes, prices);
      return absl::OkStatus();
    }
    std::ranges::stable_sort(routes, std::greater(),
                             [&](const Route& route) { return Worth(graph_, reduced, route); });
    routes.resize(std::min(routes.size(), kMaxGuesses));
    // Those that have been of use are good guesses too.
    for (const Master::Column& column : master_.columns()) routes.push_back(column.route);
    std::ranges::sort(routes);
    routes.erase(std::ranges::unique(routes).begin(), routes.end());
    return Solve(routes, /*proof=*/bound_);
  }

  solver::PackingLp ProgrammeOf(const std::vector<Route>& routes) const {
    solver::PackingLp lp{.capacities = master_.programme().capacities};
    for (const Route& route : routes) {
      lp.AddColumn(Worth(graph_, terms_, route), {});
      for (const auto entry : master_.EntriesOf(master_.programme().layers.front(), route))
        lp.Extend(entry);
    }
    return lp;
  }

  void Believe(const std::vector<Route>& routes, const std::vector<double>& prices) {
    Selection best(graph_, quotas_);
    double most = 0;
    solver::PropagateBeliefs(
        ProgrammeOf(routes), prices, stop_, [&](const std::vector<int>& order) {
          Selection round(graph_, quotas_);
          for (const int i : order) round.Add(routes[i]);
          if (const double worth = Worth(graph_, terms_, round.routes()); worth > most) {
            most = worth;
            best = std::move(round);
          }
        });
    Offer(std::move(best));
  }

  // `proof` bounds the rounds that have any other route.
  absl::Status Solve(const std::vector<Route>& routes, double proof) {
    if (stop_.Poll()) return absl::OkStatus();
    const solver::PackingLp lp = ProgrammeOf(routes);
    const double cutoff = worth_ + LeastStep();
    ASSIGN_OR_RETURN(
        const solver::IntegerSolution solution,
        SolveInIntegers(lp, {master_.programme().unit, cutoff, LeastStep(), kMaxNodes}, stop_));
    if (solution.columns) Offer(routes, *solution.columns);
    Lower(std::max({worth_, proof, solution.is_complete ? 0 : solution.bound.value_or(bound_)}));
    return absl::OkStatus();
  }

  const Graph& graph_;
  const Terms& terms_;
  const Quotas quotas_;
  const StopToken& stop_;
  std::optional<double> step_;
  Master master_;
  Selection best_;
  double worth_ = 0;
  double bound_;
  double slack_;
};

}  // namespace

absl::StatusOr<Clearing> Clear(const Graph& graph, const Terms& terms, Quotas quotas,
                               const StopToken& stop, Required required) {
  // Serving a required recipient earns more than any two rounds can differ by.
  const double step = StepOf(terms).value_or(UnitOf(terms));
  const double prize = step * (std::ceil(2 * Ceiling(graph, terms, true) / step) + 1);
  Terms prized = terms;
  for (const EdgeId e : prized.ids()) {
    if (required == Required::kServed && graph[graph[e].to].required) prized[e].toll += prize;
  }
  const auto [cycle, chain] = graph.caps();
  std::optional<Graph> small;
  if (std::max(cycle, chain) > kSmallCap) {
    small.emplace(graph.vertices(), graph.edges(),
                  Caps{std::min(cycle, kSmallCap), std::min(chain, kSmallCap)});
  }
  const auto unit_for = [&](const Graph& within) {
    const double unit = UnitOfRounds(within, terms, quotas, stop);
    const bool has_prizes =
        required == Required::kServed && std::ranges::any_of(graph.vertices(), &Vertex::required);
    return has_prizes ? std::max(unit, std::min(UnitOf(terms), prize / kLargestPrize)) : unit;
  };
  std::optional<Clearer> earlier;
  if (small) {
    earlier.emplace(*small, prized, quotas, unit_for(*small), stop);
    RETURN_IF_ERROR(earlier->Run(/*wants_proof=*/false).status());
  }
  Clearer clearer(graph, prized, quotas, unit_for(graph), stop);
  if (earlier) RETURN_IF_ERROR(clearer.StartFrom(*earlier));
  ASSIGN_OR_RETURN(Clearing clearing, clearer.Run(/*wants_proof=*/true));

  std::ranges::sort(clearing.routes);
  const Optimality with_prizes = clearing.optimality;
  const double objective = Worth(graph, terms, clearing.routes);
  // A search that was cut short may leave room for more prizes, which no score can reach.
  const double ceiling = std::max(objective, Ceiling(graph, terms, /*of_both_signs=*/false));
  const auto without_prizes = [&](double bound) {
    return std::min(ceiling, objective + (bound - with_prizes.objective));
  };
  clearing.optimality = {objective, without_prizes(with_prizes.bound)};
  clearing.lp_bound = without_prizes(clearing.lp_bound);
  return clearing;
}

}  // namespace matchprobe::exchange
