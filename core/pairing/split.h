// A split of each edge's weight into a reward for either end, of any sign, so that every
// participant can play their own star (star.h). With k rounds of C probes, each probe is also
// charged a price m.
//
// The best split makes both ends of each edge probe it equally often, and the best price makes the
// probes just go round. Subgradient steps lead there.
#pragma once

#include <span>
#include <vector>

#include "core/pairing/graph.h"
#include "core/pairing/star.h"

namespace matchprobe::pairing {

class Split {
 public:
  // Starts from halves. The graph must outlive the split.
  explicit Split(const Graph& graph);

  // The rays of v's star, with their present rewards. The caller may reorder them, and set their
  // presence. The ramp is `softness` p w, and shrinks from p = 1/2 up, where second choices come to
  // matter less.
  std::span<Ray> RaysOf(VertexId v, double softness);

  // Lowers the reward at the end that probes e more often. `lead` is u's rate less v's, and `size`
  // is a share of the edge's own weight, so weights of any mix of sizes will do.
  void Step(EdgeId e, double lead, double size) { tilts_[e] -= size * graph_[e].w * lead; }
  void StepPrice(double demand, double supply, double size);

  // What the end at u gets beyond half, and that at v short of it.
  double tilt(EdgeId e) const { return tilts_[e]; }
  double price() const { return price_; }

 private:
  const Graph& graph_;
  IdVector<EdgeId, double> tilts_;
  double price_;
  std::vector<Ray> rays_;
  IdVector<VertexId, size_t> first_rays_;
};

// What an end of an edge gets for a success.
inline double RewardOf(const Ray& ray, double tilt, double price) {
  const double sign = 1 - 2 * static_cast<double>(Index(ray.end) % 2);
  return (ray.weight - price / ray.p) / 2 + sign * tilt;
}

// Moves a price by a factor, towards where `demand` meets `supply`.
double AdjustPrice(double price, double demand, double supply, double size);

}  // namespace matchprobe::pairing
