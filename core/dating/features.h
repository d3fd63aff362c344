// What the learning model is told of an answer before it is given: the two guests' criteria, and
// the odds that the operator has given.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/dating/criteria.h"
#include "core/learning/model.h"

namespace matchprobe::dating {

// The normal quantile of a given chance of a yes. All given odds below are on this scale.
double AsOdds(double yes_chance);

// The means of the given odds: over the whole pool, and over each guest's pairs.
struct MeanOdds {
  // In fixed point, so that the order of the pairs leaves no trace.
  struct Mean {
    void Add(double value, int sign);
    double Or(double otherwise) const;

    int64_t units = 0;
    int64_t count = 0;
  };
  struct OfGuest {
    Mean giving;   // Over the answers that they give.
    Mean getting;  // Over those that they get.
  };

  // Enters the odds of one answer (+1), or takes them out again (-1).
  void Book(ParticipantId from, ParticipantId to, double odds, int sign);

  // 0, for an even chance, if none are given.
  double usual() const { return all.Or(0); }

  Mean all;
  IdVector<ParticipantId, OfGuest> guests;
};

// For the answer that `from` gives about `to`.
learning::Features FeaturesOf(const MeanOdds& means, ParticipantId from, const Criteria& giver,
                              ParticipantId to, const Criteria& receiver,
                              std::optional<double> odds);

}  // namespace matchprobe::dating
