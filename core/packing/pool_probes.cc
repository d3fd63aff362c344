// Starting items, the same for a strategy and for the operator.

#include <utility>

#include "core/packing/lineup.h"
#include "core/packing/pool.h"
#include "status/macros.h"

namespace matchprobe::packing {

absl::StatusOr<Probe> Pool::Draft(ItemId item, int round) const {
  RETURN_IF_ERROR(Lineup(*this).Add(item));
  return Probe{.item = item, .round = round};
}

absl::Status Pool::StartRound(RoundPlan plan) {
  RETURN_IF_ERROR(state_.rounds.CheckCanStart(state_.settings, plan.items.size()));
  Lineup lineup(*this);
  for (const ItemId item : plan.items) RETURN_IF_ERROR(lineup.Add(item));

  const bool manual = plan.round.strategy.empty();
  state_.rounds.Add(std::move(plan.round));
  for (const ItemId item : plan.items) Book(state_.probes.Add({item, round_count(), manual}), +1);
  if (plan.schedule) state_.schedule = std::move(plan.schedule);
  state_.guarantee = manual ? std::nullopt : plan.guarantee;
  return absl::OkStatus();
}

absl::Status Pool::AddProbe(ItemId item) {
  RETURN_IF_ERROR(state_.rounds.CheckHasStarted());
  ASSIGN_OR_RETURN(Probe probe, Draft(item, round_count()));
  size_t size = 1;
  for (const ProbeId id : ProbesOfRound(state_.probes, round_count())) {
    // The operator may replace a probe that they have cancelled with one of their own.
    if (OutcomeOf(id) != Outcome::kCancelled) ++size;
  }
  RETURN_IF_ERROR(CheckRoundSize(state_.settings, size));

  probe.manual = true;
  Book(state_.probes.Add(std::move(probe)), +1);
  state_.guarantee.reset();
  return absl::OkStatus();
}

}  // namespace matchprobe::packing
