// What a dating pool has learned.
#include "core/dating/estimates.h"
#include "core/learning/normal.h"
#include "server/kinds/dating/pool.h"

namespace matchprobe::server {

namespace {

List<v1::CalibrationBand> DescribeBands(std::span<const dating::CalibrationBand> bands) {
  List<v1::CalibrationBand> messages;
  for (size_t i = 0; i < bands.size(); ++i) {
    const double count = bands[i].count;
    if (count == 0) continue;
    v1::CalibrationBand& message = *messages.Add();
    message.set_min_chance(static_cast<double>(i) / static_cast<double>(bands.size()));
    message.set_count(bands[i].count);
    message.set_predicted(bands[i].predicted / count);
    message.set_observed(bands[i].observed / count);
  }
  return messages;
}

}  // namespace

const learning::Model& DatingPool::model() const {
  return model_->Get([this] { return ModelOf(pool_); });
}

v1::Learning DatingPool::GetLearning() const {
  const learning::Model learned = pool_.rules().learns ? model() : LearnFrom(pool_).model;
  const learning::Population& population = learned.population;
  v1::Learning message;
  message.set_yes_chance(
      learning::ChanceBelow(learned.effects[learning::kBase] / population.Scale()));
  message.set_keen_spread(population.spread[learning::kKeen]);
  message.set_liked_spread(population.spread[learning::kLiked]);
  message.set_correlation(population.correlation);
  if (std::ranges::any_of(pool_.state().pairs,
                          [](const dating::Pair& pair) { return pair.yes_chances.has_value(); })) {
    message.set_trust_in_odds(learned.effects[learning::kPairOdds] / population.Scale());
  }
  const dating::Calibration calibration = Calibrate(pool_);
  *message.mutable_yes_bands() = DescribeBands(calibration.yeses);
  *message.mutable_match_bands() = DescribeBands(calibration.matches);
  return message;
}

List<v1::EarlierEvidence> DatingPool::GetEvidence(const std::string& uid) const {
  List<v1::EarlierEvidence> messages;
  for (const auto& [key, evidence] : pool_.state().earlier_evidence)
    *messages.Add() = ToProto(key, evidence);
  const std::vector<learning::Evidence> own = LearnFrom(pool_).evidence;
  for (const ParticipantId id : pool_.state().guests.ids()) {
    if (own[Index(id)] != learning::Evidence())
      *messages.Add() = ToProto({pool_[id].id, uid}, own[Index(id)]);
  }
  return messages;
}

}  // namespace matchprobe::server
