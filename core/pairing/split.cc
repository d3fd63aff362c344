#include "core/pairing/split.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace matchprobe::pairing {
namespace {

// Half the price at which the probes would just run out if no two were in each other's way.
double OpeningPrice(const Graph& graph) {
  const std::optional<int64_t> supply = graph.limits().total_probes();
  if (!supply || std::cmp_greater_equal(*supply, graph.edges().size())) return 0;
  std::vector<double> gains;
  for (const Edge& edge : graph.edges()) gains.push_back(edge.expected_weight());
  std::ranges::nth_element(gains, gains.begin() + *supply, std::greater());
  return gains[*supply] / 2;
}

}  // namespace

Split::Split(const Graph& graph)
    : graph_(graph), tilts_(graph.edges().size()), price_(OpeningPrice(graph)) {
  rays_.reserve(2 * graph.edges().size());
  for (const VertexId v : graph.vertices().ids()) {
    first_rays_.Add(rays_.size());
    for (const EdgeId e : graph.Incident(v)) {
      rays_.push_back({.end = EndAt(graph, e, v), .p = graph[e].p, .weight = graph[e].w});
    }
  }
}

std::span<Ray> Split::RaysOf(VertexId v, double softness) {
  const std::span<Ray> rays = std::span(rays_).subspan(first_rays_[v], graph_.Incident(v).size());
  for (Ray& ray : rays) {
    ray.reward = RewardOf(ray, tilts_[EdgeOf(ray.end)], price_);
    ray.ramp = softness * (ray.p * ray.weight) * std::min(1.0, 2 * (1 - ray.p));
  }
  return rays;
}

void Split::StepPrice(double demand, double supply, double size) {
  price_ = AdjustPrice(price_, demand, supply, size);
}

double AdjustPrice(double price, double demand, double supply, double size) {
  constexpr double kPace = 4;
  if (demand == supply) return price;
  return price * std::exp(kPace * size * (demand - supply) / std::max(demand, supply));
}

}  // namespace matchprobe::pairing
