// What each participant will be worth after the next round, by their star, and hence what a probe
// is worth now. With k rounds in view and T = min(t, k), the score of edge e is
//
//   p w + g [ (1 - p) (V_u(T_u - 1) + V_v(T_v - 1)) - V_u(min(T_u, k - 1)) - V_v(min(T_v, k - 1)) ]
//
// that is, what it wins at once, plus what is left if it fails, less what its ends were worth by
// waiting. The discount g is below 1, so that sooner wins a tie.
#pragma once

#include <algorithm>
#include <span>

#include "core/pairing/graph.h"
#include "core/pairing/split.h"
#include "core/pairing/star.h"
#include "core/stop_token.h"

namespace matchprobe::pairing {

using Scores = IdVector<EdgeId, double>;

class Appraiser {
 public:
  // `horizon` is k, from 2. The graph and the token must outlive the appraiser.
  Appraiser(const Graph& graph, int horizon, const StopToken& stop);

  // A first look, in which every star can count on all its partners in every round.
  Scores Appraise();

  // A closer one, given the chance that each edge is in the next round. A later partner is then
  // there only if that round leaves them free, so a participant is also worth what they add to
  // others' stars.
  Scores Reappraise(const IdVector<EdgeId, double>& chances);

 private:
  // How a star enters the rounds that are being valued.
  struct Entry {
    double chance = 1;  // That it is there at all.
    int patience = 0;
    double spent = 0;  // The chance that it has one less, if it is there.
  };

  int PatienceOf(VertexId v) const { return std::min(graph_[v].patience, horizon_); }
  // What of it they could use after the next round.
  int LaterPatienceOf(VertexId v) const {
    return std::min({graph_[v].patience, horizon_ - 1, graph_[v].later_rounds});
  }
  // Sets the entries and presences to what the next round would leave.
  void Foresee(const IdVector<EdgeId, double>& chances);
  // Improves the split.
  void Balance(int steps, double softness);
  std::span<const Ray> SolveStar(VertexId v, double softness, SmoothStar& solver);

  const Graph& graph_;
  int horizon_;
  const StopToken& stop_;
  Split split_;

  IdVector<VertexId, Entry> entries_;
  IdVector<EndId, double> presences_;
  IdVector<EndId, RayUse> uses_;
};

}  // namespace matchprobe::pairing
