// An app in the API's terms. To the API it is a dating pool that has `views`.
#pragma once

#include <memory>

#include "core/app/pool.h"
#include "server/kinds/dating/messages.h"
#include "server/kinds/kind.h"
#include "server/kinds/pool_of.h"

namespace matchprobe::server {

class AppPool final : public PoolWithParticipants<app::Pool, app::Verdict, ToGuestEntries>,
                      public Pairs,
                      public Lessons,
                      public Views {
 public:
  using PoolWithParticipants::PoolWithParticipants;

  // pool.cc
  static Kind::Made Create(const v1::Settings& settings, const v1::DatingContents& contents);
  const Kind& kind() const override { return DatingKind(); }
  std::unique_ptr<AnyPool> Clone() const override { return std::make_unique<AppPool>(*this); }
  absl::StatusOr<Effect> Apply(const format::Record& record) override;
  v1::Participant GetParticipant(ParticipantId id) const override;
  v1::Probe GetProbe(ProbeId id) const override;
  absl::StatusOr<ProbeFilter> Involving(const std::string& id) const override;
  std::optional<Guarantee> guarantee() const override { return std::nullopt; }
  v1::Learning GetLearning() const override;
  List<v1::EarlierEvidence> GetEvidence(const std::string& uid) const override;

  // lists.cc
  absl::Status ListPairs(const v1::ListPairsRequest& request, const Page& page,
                         v1::ListPairsResponse& reply) const override;
  // A match is never pending.
  List<std::string> PendingProbesOf(const List<v1::PairKey>& /*pairs*/) const override {
    return {};
  }
  List<v1::PairEntry> GetListedPairs() const override;
  List<v1::PairKey> GetKeptApart() const override;
  absl::Status ListViews(const v1::ListViewsRequest& request, const Page& page,
                         v1::ListViewsResponse& reply) const override;
  List<v1::View> AllViewsOf(ParticipantId viewer) const override;
  void SumUp(v1::Round& round) const override;

  // records.cc
  void Pack(format::Record& record) const override;
  void Unpack(format::Record& record) const override;

  // encoding.cc
  static Kind::Made Decode(const format::Snapshot& snapshot);
  void Encode(format::Snapshot& snapshot) const override;

  // planner.cc
  absl::Status CheckServes(const std::string& strategy) const override;
  std::vector<std::string> baselines() const override { return {"own-best"}; }
  absl::Status CheckTruth(const v1::Truth& truth) const override;
  std::unique_ptr<RoundPlanner> MakeRoundPlanner(const StopToken& stop) const override;
  absl::StatusOr<NextRound> DraftProbe(const v1::CreateProbeRequest& request,
                                       bool is_new_round) const override;
  absl::StatusOr<format::Record> TopUp(ParticipantId viewer) const override;

 private:
  Capabilities capabilities() override {
    return Offering<Participants, Rounds, Pairs, Lessons, Views>(this);
  }
  absl::StatusOr<Effect> SetSettings(const v1::Settings& settings) override;
  absl::StatusOr<Effect> ApplyOwn(const format::Record& record) override;
  absl::Status Readmit(const std::string& id) override {
    return pool_.Add({.participants = {{{id}}}}).status();
  }
  v1::Progress OwnProgress() const override;
  absl::StatusOr<app::Verdict> Resolve(const v1::OutcomeReport& report) const override;
  bool IsNotPending(const v1::OutcomeReport& report) const override;
  v1::OutcomeReport AsReport(const app::Verdict& verdict) const override;
};

}  // namespace matchprobe::server
