#include "core/dating/features.h"

#include <algorithm>

#include "core/learning/normal.h"

namespace matchprobe::dating {
namespace {

constexpr double kUnits = 0x1p30;

}  // namespace

double AsOdds(double yes_chance) {
  // No estimate is so sure that answers could not outweigh it.
  constexpr double kLeastChance = 0.001;
  return learning::Quantile(std::clamp(yes_chance, kLeastChance, 1 - kLeastChance));
}

void MeanOdds::Mean::Add(double value, int sign) {
  units += sign * static_cast<int64_t>(value * kUnits);
  count += sign;
}

double MeanOdds::Mean::Or(double otherwise) const {
  return count == 0 ? otherwise : static_cast<double>(units) / kUnits / static_cast<double>(count);
}

void MeanOdds::Book(ParticipantId from, ParticipantId to, double odds, int sign) {
  for (Mean* mean : {&all, &guests[from].giving, &guests[to].getting}) mean->Add(odds, sign);
}

learning::Features FeaturesOf(const MeanOdds& means, ParticipantId from, const Criteria& giver,
                              ParticipantId to, const Criteria& receiver,
                              std::optional<double> odds) {
  using enum learning::Feature;
  const double usual = means.usual();
  learning::Features features{};
  features[kBase] = 1;
  features[kGiverOdds] = means.guests[from].giving.Or(usual) - usual;
  features[kReceiverOdds] = means.guests[to].getting.Or(usual) - usual;
  if (odds) features[kPairOdds] = *odds - usual - features[kGiverOdds] - features[kReceiverOdds];
  features[kSide] = giver.side;
  features[kAgeGap] =
      giver.age > 0 && receiver.age > 0 ? std::abs(giver.age - receiver.age) / 10.0 : 0;
  return features;
}

}  // namespace matchprobe::dating
