// What a dating pool has learned.
#include "core/dating/estimates.h"
#include "server/kinds/dating/pool.h"

namespace matchprobe::server {

const learning::Model& DatingPool::model() const {
  return model_->Get([this] { return ModelOf(pool_); });
}

v1::Learning DatingPool::GetLearning() const {
  return DescribeLearning(pool_.rules().learns ? model() : LearnFrom(pool_).model,
                          pool_.given_odds().means.all.count > 0, Calibrate(pool_));
}

List<v1::EarlierEvidence> DatingPool::GetEvidence(const std::string& uid) const {
  List<v1::EarlierEvidence> messages;
  for (const auto& [key, evidence] : pool_.state().earlier_evidence)
    *messages.Add() = ToProto(key, evidence);
  AddOwnEvidence(pool_.state().guests, LearnFrom(pool_).evidence, uid, messages);
  return messages;
}

}  // namespace matchprobe::server
