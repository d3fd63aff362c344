// An exchange pool in the API's terms.
#pragma once

#include "core/exchange/pool.h"
#include "matchprobe/v1/exchange.pb.h"
#include "server/kinds/any_pool.h"

namespace matchprobe::server {

class ExchangePool final : public AnyPool {
 public:
  explicit ExchangePool(exchange::Pool pool) : pool_(std::move(pool)) {}

  const exchange::Pool& core() const { return pool_; }

  // pool.cc
  const Kind& kind() const override;
  std::unique_ptr<AnyPool> Clone() const override { return std::make_unique<ExchangePool>(*this); }
  absl::StatusOr<Effect> Apply(const format::Record& record) override;
  v1::Settings settings() const override;
  v1::Progress progress() const override;
  std::optional<Guarantee> guarantee() const override { return pool_.state().memory.guarantee; }
  v1::Probe GetProbe(ProbeId id) const override;
  Outcome OutcomeOf(ProbeId id) const override { return pool_.OutcomeOf(id); }
  absl::StatusOr<ProbeId> ProbeOf(const v1::OutcomeReport& report) const override;
  absl::StatusOr<v1::OutcomesReported> FindNews(const List<v1::OutcomeReport>& reports,
                                                bool pending_only) const override;
  absl::StatusOr<v1::OutcomeCorrected> DescribeCorrection(
      const v1::OutcomeReport& report) const override;
  absl::StatusOr<ParticipantId> FindParticipant(const std::string& id) const override {
    return pool_.FindParticipant(id);
  }
  v1::Participant GetParticipant(ParticipantId id) const override;
  absl::StatusOr<ProbeFilter> Involving(const std::string& id) const override;
  const RoundLog& rounds() const override { return pool_.state().rounds; }
  IdRange<ProbeId> ProbesOfRound(int number) const override {
    return matchprobe::ProbesOfRound(pool_.state().probes, number);
  }

  // encoding.cc
  static absl::StatusOr<std::unique_ptr<AnyPool>> Decode(const format::Snapshot& snapshot);
  void Encode(format::Snapshot& snapshot) const override;

  // planner.cc
  absl::Status CheckServes(const std::string& strategy) const override;
  std::unique_ptr<Planner> MakePlanner(const StopToken& stop) const override;
  absl::StatusOr<NextRound> DraftProbe(const v1::CreateProbeRequest& request,
                                       bool is_new_round) const override;

 private:
  absl::StatusOr<Effect> ApplyUnderLatestRules(const format::Record& record);

  exchange::Pool pool_;
};

}  // namespace matchprobe::server
