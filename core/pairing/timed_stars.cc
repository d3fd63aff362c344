#include "core/pairing/timed_stars.h"

#include <algorithm>
#include <numeric>

namespace matchprobe::pairing {

TimedStars::TimedStars(const Graph& graph, const Split& split)
    : graph_(graph),
      rounds_(graph.limits().rounds.value()),
      tilts_(graph.edges().size()),
      velocities_(graph.edges().size()),
      rates_(2 * graph.edges().size()) {
  for (const EdgeId e : tilts_.ids()) tilts_[e].fill(graph[e].p * split.tilt(e));
  prices_.fill(split.price());
}

double TimedStars::Solve() {
  work_ = 0;
  double bound = graph_.limits().per_round.value_or(0) *
                 std::accumulate(prices_.begin(), prices_.begin() + rounds_, 0.0);
  for (const VertexId v : graph_.vertices().ids()) bound += graph_[v].availability * SolveStar(v);
  return bound;
}

void TimedStars::Step(double size, double momentum) {
  ByRound demand{};
  for (const EdgeId e : graph_.edges().ids()) {
    const ByRound& at_u = rates_[EndAt(graph_, e, graph_[e].u)];
    const ByRound& at_v = rates_[EndAt(graph_, e, graph_[e].v)];
    double overall = 0;
    for (int round = 0; round < rounds_; ++round) overall += at_u[round] - at_v[round];
    for (int round = 0; round < rounds_; ++round) {
      // Moving all rounds together as well keeps a star from merely shifting the edge to another.
      const double disagreement = (overall + at_u[round] - at_v[round]) / 2;
      double& velocity = velocities_[e][round];
      velocity = momentum * velocity + (1 - momentum) * disagreement;
      tilts_[e][round] -= size * graph_[e].expected_weight() * velocity;
      demand[round] += (at_u[round] + at_v[round]) / 2;
    }
  }
  if (const std::optional<int> supply = graph_.limits().per_round) {
    for (int round = 0; round < rounds_; ++round) {
      prices_[round] = AdjustPrice(prices_[round], demand[round], *supply, size / rounds_);
    }
  }
}

double TimedStars::SolveStar(VertexId v) {
  rays_.clear();
  for (const EdgeId e : graph_.Incident(v)) {
    Ray ray{EndAt(graph_, e, v), 1 - graph_[e].p};
    const double sign = graph_[e].u == v ? 1 : -1;
    for (int round = 0; round < rounds_; ++round) {
      ray.gains[round] =
          (graph_[e].expected_weight() - prices_[round]) / 2 + sign * tilts_[e][round];
    }
    rates_[ray.end] = {};
    if (std::ranges::max(ray.gains) > 0) rays_.push_back(ray);
  }

  const int patience = graph_[v].patience;
  for (int round = rounds_ - 1; round >= 0; --round) {
    for (int t = 1; t <= patience; ++t) {
      double ceiling = ceilings_[round + 1][t];
      for (const Ray& ray : rays_) {
        ceiling = std::max(ceiling, ray.gains[round] + ray.miss * ceilings_[round + 1][t - 1]);
      }
      ceilings_[round][t] = ceiling;
    }
  }
  work_ += graph_.Incident(v).size() * rounds_ * (patience + 2);

  constexpr int kMostBranches = 2000;
  list_ = best_list_ = {};
  best_value_ = open_ceiling_ = 0;
  branches_left_ = kMostBranches;
  Search(0, patience, 0, 1);

  double reach = graph_[v].availability;
  for (int round = 0; round < rounds_; ++round) {
    if (const std::optional<size_t> chosen = best_list_[round]) {
      rates_[rays_[*chosen].end][round] = reach;
      reach *= rays_[*chosen].miss;
    }
  }
  return std::max(best_value_, open_ceiling_);
}

void TimedStars::Search(int round, int patience, double value, double reach) {
  if (value > best_value_) {
    best_value_ = value;
    best_list_ = list_;
  }
  const double ceiling = value + reach * ceilings_[round][patience];
  if (ceiling <= best_value_) return;
  if (branches_left_-- <= 0) {
    open_ceiling_ = std::max(open_ceiling_, ceiling);
    return;
  }

  work_ += 2 * rays_.size();
  const auto promise = [&](size_t i) {
    return rays_[i].gains[round] + rays_[i].miss * ceilings_[round + 1][patience - 1];
  };
  const auto is_free = [&](size_t i) {
    return rays_[i].gains[round] > 0 &&
           std::find(list_.begin(), list_.begin() + round, i) == list_.begin() + round;
  };
  const auto branch = [&](size_t i) {
    list_[round] = i;
    Search(round + 1, patience - 1, value + reach * rays_[i].gains[round], reach * rays_[i].miss);
    list_[round].reset();
  };

  // The most promising ray goes first, since a good list rules most others out.
  std::optional<size_t> first;
  for (size_t i = 0; i < rays_.size(); ++i) {
    if ((!first || promise(i) > promise(*first)) && is_free(i)) first = i;
  }
  if (first) branch(*first);
  Search(round + 1, patience, value, reach);
  for (size_t i = 0; i < rays_.size(); ++i) {
    if (i != first && value + reach * promise(i) > best_value_ && is_free(i)) branch(i);
  }
}

}  // namespace matchprobe::pairing
