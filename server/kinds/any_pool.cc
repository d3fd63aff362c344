#include "server/kinds/any_pool.h"

#include "server/kinds/kind.h"
#include "status/reason.h"

namespace matchprobe::server {

absl::Status Planner::CheckTruth(const v1::Truth& /*truth*/) {
  return Error(reason::kWrongPoolKind, "this kind of pool cannot replay real outcomes");
}

absl::StatusOr<NextRound> Planner::PlanRound(std::optional<int> /*max_probes*/) {
  return Error(reason::kWrongPoolKind, "this kind of pool has no rounds");
}

NextRound Planner::Revalidate(const AnyPool& /*changed*/) { return {}; }

absl::StatusOr<format::Guide> Planner::MakeGuide() {
  return Error(reason::kWrongPoolKind, "this kind of pool follows no guide");
}

v1::Plan Planner::PreviewVisits() { return {}; }

absl::Status AnyPool::CheckServes(const std::string& /*strategy*/) const {
  return absl::OkStatus();
}

absl::StatusOr<ParticipantId> AnyPool::FindParticipant(const std::string& /*id*/) const {
  return WrongKind();
}

v1::Participant AnyPool::GetParticipant(ParticipantId /*id*/) const { return {}; }

absl::StatusOr<AnyPool::ProbeFilter> AnyPool::Involving(const std::string& /*id*/) const {
  return WrongKind();
}

const RoundLog& AnyPool::rounds() const {
  static const RoundLog kNone;
  return kNone;
}

IdRange<ProbeId> AnyPool::ProbesOfRound(int /*number*/) const { return {0, 0}; }

absl::StatusOr<NextRound> AnyPool::DraftProbe(const v1::CreateProbeRequest& /*request*/,
                                              bool /*is_new_round*/) const {
  return WrongKind();
}

absl::StatusOr<size_t> AnyPool::CountItems() const { return WrongKind(); }

v1::Item AnyPool::GetItem(size_t /*index*/) const { return {}; }

absl::Status AnyPool::Follow(const format::Guide& /*guide*/) { return WrongKind(); }

std::optional<v1::Event> AnyPool::DueBy(absl::Time /*now*/) const { return std::nullopt; }

absl::Status AnyPool::CheckHasRounds() const {
  if (!kind().is_online) return absl::OkStatus();
  return Error(reason::kWrongPoolKind, "a ", kind().name,
               " pool has no rounds; it makes one offer at a time to each buyer who arrives");
}

absl::Status AnyPool::WrongKind() const {
  return Error(reason::kWrongPoolKind,
               "this is meant for another kind of pool; this one is of the kind ", kind().name);
}

}  // namespace matchprobe::server
