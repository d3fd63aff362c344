#include "core/dating/given_odds.h"

#include <algorithm>

#include "core/learning/normal.h"

namespace matchprobe::dating {
namespace {

// No estimate is so sure that answers could not outweigh it.
constexpr double kLeastChance = 0.001;

// In fixed point, so that the order of the pairs leaves no trace.
class Mean {
 public:
  void Add(double value) {
    units_ += static_cast<int64_t>(value * kUnits);
    ++count_;
  }
  double Or(double otherwise) const {
    return count_ == 0 ? otherwise : static_cast<double>(units_) / kUnits / count_;
  }

 private:
  static constexpr double kUnits = 0x1p30;
  int64_t units_ = 0;
  int count_ = 0;
};

}  // namespace

GivenOdds::GivenOdds(const State& state) {
  Mean all;
  IdVector<ParticipantId, Mean> giving(state.guests.size());
  IdVector<ParticipantId, Mean> getting(state.guests.size());
  for (const Pair& pair : state.pairs) {
    auto& quantiles = quantiles_[quantiles_.Add(pair.yes_chances)];
    if (!quantiles) continue;
    for (const size_t member : {0, 1}) {
      double& odds = (*quantiles)[member];
      odds = learning::Quantile(std::clamp(odds, kLeastChance, 1 - kLeastChance));
      for (Mean* mean : {&all, &giving[pair.members[member]], &getting[pair.members[1 - member]]})
        mean->Add(odds);
    }
  }
  usual_ = all.Or(0);
  for (const ParticipantId guest : giving.ids()) {
    giving_.Add(giving[guest].Or(usual_) - usual_);
    getting_.Add(getting[guest].Or(usual_) - usual_);
  }
}

void GivenOdds::Describe(Members members, std::optional<PairId> pair, size_t member,
                         learning::Features& features) const {
  using enum learning::Feature;
  features[kGiverOdds] = giving_[members[member]];
  features[kReceiverOdds] = getting_[members[1 - member]];
  if (!pair || !quantiles_[*pair]) return;
  features[kPairOdds] =
      (*quantiles_[*pair])[member] - usual_ - features[kGiverOdds] - features[kReceiverOdds];
}

}  // namespace matchprobe::dating
