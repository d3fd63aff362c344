// A pairing pool in the API's terms.
#pragma once

#include "core/pairing/pool.h"
#include "server/kinds/pool_of.h"

namespace matchprobe::server {

class PairingPool final : public PoolWithParticipants<pairing::Pool, pairing::Verdict>,
                          public Pairs {
 public:
  using PoolWithParticipants::PoolWithParticipants;

  // pool.cc
  const Kind& kind() const override { return PairingKind(); }
  std::unique_ptr<AnyPool> Clone() const override { return std::make_unique<PairingPool>(*this); }
  v1::Probe GetProbe(ProbeId id) const override;
  absl::StatusOr<ProbeFilter> Involving(const std::string& id) const override;
  std::optional<Guarantee> guarantee() const override { return pool_.state().guarantee; }

  // pairs.cc
  absl::Status ListPairs(const v1::ListPairsRequest& request, const Page& page,
                         v1::ListPairsResponse& reply) const override;
  List<std::string> PendingProbesOf(const List<v1::PairKey>& pairs) const override;
  List<v1::PairEntry> GetListedPairs() const override;
  List<v1::PairKey> GetKeptApart() const override;

  // encoding.cc
  static Kind::Made Decode(const format::Snapshot& snapshot);
  void Encode(format::Snapshot& snapshot) const override;

  // planner.cc
  absl::Status CheckServes(const std::string& strategy) const override;
  absl::Status CheckTruth(const v1::Truth& truth) const override;
  std::unique_ptr<RoundPlanner> MakeRoundPlanner(const StopToken& stop) const override;
  absl::StatusOr<NextRound> DraftProbe(const v1::CreateProbeRequest& request,
                                       bool is_new_round) const override;

 private:
  Capabilities capabilities() override { return Offering<Participants, Rounds, Pairs>(this); }
  absl::StatusOr<Effect> SetSettings(const v1::Settings& settings) override;
  absl::StatusOr<Effect> ApplyOwn(const format::Record& record) override;
  absl::Status Readmit(const std::string& id) override {
    return pool_.Add({.participants = {{id}}}).status();
  }
  v1::Progress OwnProgress() const override;
  absl::StatusOr<pairing::Verdict> Resolve(const v1::OutcomeReport& report) const override;
  bool IsNotPending(const v1::OutcomeReport& report) const override;
  v1::OutcomeReport AsReport(const pairing::Verdict& verdict) const override;
};

absl::StatusOr<pairing::Report> ToPairingReport(const v1::OutcomeReport& report);
// A probe that has not been issued.
v1::Probe PlannedProbe(const pairing::Pool& pool, pairing::PairId id);

}  // namespace matchprobe::server
