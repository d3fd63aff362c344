// The steps that the calls which plan or issue probes share, so that a preview shows the very round
// to come.
#pragma once

#include <optional>

#include "server/api/call.h"

namespace matchprobe::server {

// Fails if the call ended meanwhile, or if its deadline left no time to find any probe.
absl::StatusOr<NextRound> PlanInTime(const Call& call, RoundPlanner& planner,
                                     std::optional<int> max_probes);
// The same for the round after the one that the planner gave last.
absl::StatusOr<NextRound> PlanNextBestInTime(const Call& call, RoundPlanner& planner);
absl::Status CheckAlternatives(const AnyPool& pool, int count);

// The record that starts the round, and the one that adds its one probe to the latest round.
format::Record AsNewRound(const StoredPool& stored, NextRound next);
format::Record InLatestRound(const StoredPool& stored, NextRound next);

// The error of a plan that no longer fits its pool. RetryWhileBusy tries again after it.
absl::Status Overtaken();

// Fills the fields that sum up the round of an exchange pool, in a plan or the reply of StartRound.
void SumUpExchanges(const AnyPool& pool, const NextRound& next, auto& message) {
  constexpr int kMostHeld = 1000;
  size_t room = size_t{1} << 20U;
  if (pool.Find<Programme>() == nullptr) return;
  for (const v1::Probe& probe : next.probes) {
    message.set_expected_transplants(message.expected_transplants() +
                                     probe.exchange().expected_transplants());
    for (const v1::Transplant& transplant : probe.exchange().transplants()) {
      if (!transplant.needs_crossmatch() || room == 0) continue;
      v1::ArcKey& key = *message.add_crossmatches();
      key.set_donor(transplant.donor());
      key.set_recipient(transplant.recipient());
      room -= std::min(room, key.ByteSizeLong() + 3);
    }
  }
  for (const ParticipantId id : next.sit_outs.ids()) {
    if (next.sit_outs[id] == SitOut::kHeldForLater && message.held_for_later_size() < kMostHeld)
      message.add_held_for_later(pool.Find<Participants>()->GetParticipant(id).id());
  }
}

}  // namespace matchprobe::server
