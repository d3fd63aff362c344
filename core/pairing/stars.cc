#include "core/pairing/stars.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>
#include <utility>

namespace matchprobe::pairing {
namespace {

// More patience than this counts as no limit, which can only raise the bound, and keeps tables
// small.
constexpr int kMostPatience = 64;

// The price at which the probes would just run out if nobody were in anyone's way. Stars do get in
// each other's way, so the true price is lower.
double OpeningPrice(const Graph& graph) {
  const std::optional<int64_t> supply = graph.limits().total_probes();
  if (!supply || std::cmp_greater_equal(*supply, graph.edges().size())) return 0;
  std::vector<double> gains;
  for (const Edge& edge : graph.edges()) gains.push_back(edge.expected_weight());
  std::ranges::nth_element(gains, gains.begin() + *supply, std::greater());
  return gains[*supply] / 2;
}

}  // namespace

double AdjustPrice(double price, double demand, double supply, double step_size) {
  constexpr double kPace = 4;
  if (demand == supply) return price;
  return price * std::exp(kPace * step_size * (demand - supply) / std::max(demand, supply));
}

Stars::Stars(const Graph& graph, int horizon)
    : graph_(graph),
      horizon_(horizon),
      split_{IdVector<EdgeId, double>(graph.edges().size()), OpeningPrice(graph)},
      velocities_(graph.edges().size()),
      rates_(2 * graph.edges().size()) {
  rays_.reserve(rates_.size());
  for (const VertexId v : graph.vertices().ids()) {
    first_rays_.Add(rays_.size());
    for (const EdgeId e : graph.Incident(v))
      rays_.push_back({EndAt(graph, e, v), graph[e].p, graph[e].w});
    work_ += graph.Incident(v).size() * (IsLimited(v) ? PatienceOf(v) + 1 : 2);
  }
}

double Stars::Solve(double softness) {
  softness_ = softness;
  double bound = split_.price * static_cast<double>(graph_.limits().total_probes().value_or(0));
  for (const VertexId v : graph_.vertices().ids()) {
    const std::span<Ray> rays = RaysOf(v);
    Sort(rays);
    const auto [patience, cost] = IsLimited(v) ? std::pair(PatienceOf(v), 1) : std::pair(1, 0);
    bound += graph_[v].availability * Tabulate(rays, patience, cost);
    Trace(rays, patience, cost, graph_[v].availability);
  }
  return bound;
}

void Stars::Step(double size, double momentum) {
  double demand = 0;
  for (const EdgeId e : graph_.edges().ids()) {
    const double at_u = rates_[EndAt(graph_, e, graph_[e].u)];
    const double at_v = rates_[EndAt(graph_, e, graph_[e].v)];
    velocities_[e] = momentum * velocities_[e] + (1 - momentum) * (at_u - at_v);
    split_.tilts[e] -= size * graph_[e].w * velocities_[e];
    demand += (at_u + at_v) / 2;
  }
  if (const std::optional<int64_t> supply = graph_.limits().total_probes()) {
    split_.price = AdjustPrice(split_.price, demand, static_cast<double>(*supply), size);
  }
}

Stars::Outlook Stars::LookAhead() {
  // The loss of a ray that is probed less often than this is not worth working out.
  constexpr double kNegligibleRate = 1e-4;
  Outlook outlook{.after_failure = IdVector<EndId, double>(rates_.size())};
  std::vector<Cell> row;
  std::vector<Cell> next;
  for (const VertexId v : graph_.vertices().ids()) {
    const std::span<const Ray> rays = RaysOf(v);
    const int patience = std::max(1, PatienceOf(v));
    Tabulate(rays, patience, /*cost=*/1);
    outlook.after_waiting.Add(RowOf(0)[std::min(patience, horizon_ - 1)].value);
    Trace(rays, patience - 1, /*cost=*/1, /*availability=*/1);
    for (size_t lost = 0; lost < rays.size(); ++lost) {
      // Without a ray, the rows below it stand, and those above are worked out again.
      const bool matters = rates_[rays[lost].end] > kNegligibleRate;
      const Row start = RowOf(matters ? lost + 1 : 0).first(patience);
      next.assign(start.begin(), start.end());
      row = next;
      for (size_t i = matters ? lost : 0; i-- > 0; std::swap(row, next))
        Recur(rays[i], 1, next, row);
      outlook.after_failure[rays[lost].end] = next.back().value;
    }
  }
  return outlook;
}

std::span<Stars::Ray> Stars::RaysOf(VertexId v) {
  return std::span(rays_).subspan(first_rays_[v], graph_.Incident(v).size());
}

int Stars::PatienceOf(VertexId v) const { return std::min(graph_[v].patience, horizon_); }

bool Stars::IsLimited(VertexId v) const {
  return PatienceOf(v) <= kMostPatience && std::cmp_less(PatienceOf(v), graph_.Incident(v).size());
}

void Stars::Sort(std::span<Ray> rays) const {
  for (Ray& ray : rays) {
    const double tilt = split_.tilts[EdgeOf(ray.end)];
    ray.reward = (ray.w - split_.price / ray.p) / 2 + (Index(ray.end) % 2 == 0 ? tilt : -tilt);
  }
  std::sort(rays.begin(), rays.end(), [](const Ray& a, const Ray& b) {
    return std::tie(b.reward, a.end) < std::tie(a.reward, b.end);
  });
}

void Stars::Recur(const Ray& ray, int cost, Row next, Row row) const {
  const double ramp = softness_ * ray.p * ray.w;
  row[0] = {};
  for (size_t t = 1; t < row.size(); ++t) {
    const double gain = ray.p * ray.reward + (1 - ray.p) * next[t - cost].value - next[t].value;
    if (gain <= -ramp) {
      row[t] = {next[t].value, 0};
    } else {
      const double choice = gain >= ramp ? 1 : 0.5 + gain / (2 * ramp);
      row[t] = {next[t].value + choice * (gain + ramp * (1 - choice)), choice};
    }
  }
}

double Stars::Tabulate(std::span<const Ray> rays, int patience, int cost) {
  width_ = patience + 1;
  table_.resize(std::max(table_.size(), (rays.size() + 1) * width_));
  std::ranges::fill(RowOf(rays.size()), Cell());
  for (size_t i = rays.size(); i-- > 0;) Recur(rays[i], cost, RowOf(i + 1), RowOf(i));
  return RowOf(0)[patience].value;
}

void Stars::Trace(std::span<const Ray> rays, int patience, int cost, double availability) {
  reach_.assign(patience + 1, 0);
  reach_[patience] = availability;
  for (size_t i = 0; i < rays.size(); ++i) {
    const Row row = RowOf(i);
    double rate = 0;
    for (int t = 1; t <= patience; ++t) {
      const double probed = reach_[t] * row[t].choice;
      rate += probed;
      reach_[t] -= probed;
      reach_[t - cost] += probed * (1 - rays[i].p);
    }
    rates_[rays[i].end] = rate;
  }
}

}  // namespace matchprobe::pairing
