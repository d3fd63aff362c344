// The star relaxation of stars.h, with a split and a price for each of the k rounds.
//
// Both ends of a probe have it in the same round, which one split for all rounds cannot insist on:
// there, an edge may be one end's first choice and the other's last resort. Here a star is a list
// of distinct edges, at most one for each round, and it is solved by branch and bound. Allowing an
// edge to repeat gives the bound, as a dynamic programme over rounds and patience.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/pairing/graph.h"
#include "core/pairing/split.h"

namespace matchprobe::pairing {

class TimedStars {
 public:
  static constexpr int kMostRounds = 8;

  // Starts with `split` in every round. The graph has from 1 to kMostRounds rounds left, and must
  // outlive the stars.
  TimedStars(const Graph& graph, const Split& split);

  // Returns a proven bound.
  double Solve();
  void Step(double size, double momentum);

  // The cells and branches that the last Solve went through.
  size_t work() const { return work_; }

 private:
  using ByRound = std::array<double, kMostRounds>;
  using List = std::array<std::optional<size_t>, kMostRounds>;  // Positions in `rays_`.
  struct Ray {
    EndId end;
    double miss;    // 1 - p.
    ByRound gains;  // p r.
  };

  double SolveStar(VertexId v);
  // Tries the ways to fill `list_` from `round` on. `reach` is the chance of getting there.
  void Search(int round, int patience, double value, double reach);

  const Graph& graph_;
  int rounds_;
  size_t work_ = 0;
  IdVector<EdgeId, ByRound> tilts_;  // Of the gain, as in Split.
  IdVector<EdgeId, ByRound> velocities_;
  ByRound prices_{};
  IdVector<EndId, ByRound> rates_;

  // For the star at hand.
  std::vector<Ray> rays_;
  std::array<std::array<double, kMostRounds + 1>, kMostRounds + 1>
      ceilings_{};  // [round][patience]
  List list_;
  List best_list_;
  double best_value_ = 0;
  double open_ceiling_ = 0;  // Of the branches that there was no time for.
  int branches_left_ = 0;
};

}  // namespace matchprobe::pairing
