// The odds that the operator has given, as the features of the learning model.
#pragma once

#include <array>
#include <optional>

#include "core/dating/state.h"

namespace matchprobe::dating {

class GivenOdds {
 public:
  explicit GivenOdds(const State& state);

  // The mean quantile of a given chance of a yes. 0, for an even chance, if none is given.
  double usual() const { return usual_; }
  // Sets the features that are about the odds, for the answer of one of the pair's members.
  void Describe(Members members, std::optional<PairId> pair, size_t member,
                learning::Features& features) const;

 private:
  IdVector<PairId, std::optional<std::array<double, 2>>> quantiles_;
  double usual_ = 0;
  // The mean, less the usual, over the answers that a guest gives and over those that they get.
  IdVector<ParticipantId, double> giving_;
  IdVector<ParticipantId, double> getting_;
};

}  // namespace matchprobe::dating
