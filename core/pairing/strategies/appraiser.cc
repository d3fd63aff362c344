#include "core/pairing/strategies/appraiser.h"

#include <algorithm>
#include <cmath>

#include "core/pairing/strategies/max_weight.h"
#include "core/pairing/strategies/tuning.h"

namespace matchprobe::pairing {

Appraiser::Appraiser(const Graph& graph, int horizon, const StopToken& stop)
    : graph_(graph),
      horizon_(horizon),
      stop_(stop),
      split_(graph),
      presences_(2 * graph.edges().size()),
      uses_(presences_.size()) {
  for (const VertexId v : graph.vertices().ids()) {
    entries_.Add({graph[v].availability, PatienceOf(v)});
    for (const EdgeId e : graph.Incident(v)) {
      presences_[EndAt(graph, e, v)] = graph[graph[e].Other(v)].availability;
    }
  }
}

Scores Appraiser::Appraise() {
  Balance(graph_.edges().size() > Tuning::kLarge ? Tuning::kFirstStepsIfLarge : Tuning::kFirstSteps,
          Tuning::kFirstSoftness);
  IdVector<EndId, double> later(uses_.size());
  ForEachStar<SmoothStar>(graph_, [&](VertexId v, SmoothStar& solver) {
    if (stop_.fired()) return;
    const int patience = PatienceOf(v);
    const std::span<const Ray> rays = SolveStar(v, Tuning::kFirstSoftness, solver);
    solver.Trace(patience - 1, /*spent=*/0, uses_);
    for (size_t i = 0; i < rays.size(); ++i) {
      // A failed edge is gone.
      const RayUse& use = uses_[rays[i].end];
      const double after_failure =
          rays[i].presence * use.rate > Tuning::kLeastRateToSolveAgain
              ? solver.ValueWithout(i, patience - 1)
              : solver.Value(patience - 1) - rays[i].presence * use.surplus;
      later[rays[i].end] = (1 - rays[i].p) * after_failure - solver.Value(LaterPatienceOf(v));
    }
  });
  Scores scores = WorthAtOnce(graph_);
  for (const EndId end : later.ids()) scores[EdgeOf(end)] += Tuning::kDiscount * later[end];
  return scores;
}

Scores Appraiser::Reappraise(const IdVector<EdgeId, double>& chances) {
  Foresee(chances);
  Balance(Tuning::kCloserSteps, Tuning::kCloserSoftness);
  IdVector<VertexId, double> after_waiting(entries_.size());
  IdVector<VertexId, double> after_failure(entries_.size());
  ForEachStar<SmoothStar>(graph_, [&](VertexId v, SmoothStar& solver) {
    SolveStar(v, Tuning::kCloserSoftness, solver);
    after_waiting[v] = solver.Value(LaterPatienceOf(v));
    after_failure[v] = solver.Value(PatienceOf(v) - 1);
  });
  Scores scores = WorthAtOnce(graph_);
  for (const VertexId v : graph_.vertices().ids()) {
    double to_others = 0;
    for (const EdgeId e : graph_.Incident(v)) {
      to_others +=
          presences_[EndAt(graph_, e, v)] * uses_[EndAt(graph_, e, graph_[e].Other(v))].surplus;
    }
    const double kept = PatienceOf(v) > 1 ? after_failure[v] + to_others : 0;
    for (const EdgeId e : graph_.Incident(v)) {
      scores[e] += Tuning::kDiscount * ((1 - graph_[e].p) * kept - after_waiting[v] - to_others);
    }
  }
  return scores;
}

void Appraiser::Foresee(const IdVector<EdgeId, double>& chances) {
  for (const VertexId v : graph_.vertices().ids()) {
    const int patience = PatienceOf(v);
    double waits = graph_[v].availability;
    double fails = 0;
    for (const EdgeId e : graph_.Incident(v)) {
      waits -= chances[e];
      if (patience > 1) fails += chances[e] * (1 - graph_[e].p);
    }
    const double stays = graph_[v].later_rounds > 0 ? std::max(0.0, waits) + fails : 0;
    // With as much patience as rounds, a failure takes no more than the round itself does.
    entries_[v] = {stays, std::max(1, LaterPatienceOf(v)),
                   patience == LaterPatienceOf(v) && stays > 0 ? fails / stays : 0};
    for (const EdgeId e : graph_.Incident(v)) {
      presences_[EndAt(graph_, e, graph_[e].Other(v))] = stays * (1 - chances[e]);
    }
  }
}

void Appraiser::Balance(int steps, double softness) {
  // Only the later rounds' tables count. Were this round's to count too, tables would look free
  // whenever all could be served, and this round might be wasted on long shots.
  const Limits& limits = graph_.limits();
  const double supply = (limits.rounds.value_or(1) - 1.0) * limits.per_round.value_or(0);
  for (int step = 0; step < steps && !stop_.Poll(); ++step) {
    ForEachStar<SmoothStar>(
        graph_, [&](VertexId v, SmoothStar& solver) { SolveStar(v, softness, solver); });
    const double size = Tuning::kFirstStepSize / std::sqrt(1 + 0.2 * step);
    const double demand = SumOver(graph_.edges(), [&](EdgeId e) {
      const EndId end = EndAt(graph_, e, graph_[e].u);
      const double at_u = uses_[end].rate;
      const double at_v = uses_[EndAt(graph_, e, graph_[e].v)].rate;
      split_.Step(e, at_u - at_v, size);
      return entries_[graph_[e].u].chance * presences_[end] * (at_u + at_v) / 2;
    });
    if (supply > 0) split_.StepPrice(demand, supply, size);
  }
}

std::span<const Ray> Appraiser::SolveStar(VertexId v, double softness, SmoothStar& solver) {
  const std::span<Ray> rays = split_.RaysOf(v, softness);
  for (Ray& ray : rays) ray.presence = presences_[ray.end];
  solver.Solve(rays, entries_[v].patience);
  solver.Trace(entries_[v].patience, entries_[v].spent, uses_);
  return rays;
}

}  // namespace matchprobe::pairing
