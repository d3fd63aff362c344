// The rules for issuing probes, the same for a strategy and for the operator.

#include "absl/container/flat_hash_set.h"
#include "core/pairing/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

const char* Obstacle(ParticipantStatus status) {
  switch (status) {
    case ParticipantStatus::kWaiting:
      break;
    case ParticipantStatus::kOutOfPatience:
      return " has no patience left";
    case ParticipantStatus::kPaused:
      return " is paused; resume them first";
    case ParticipantStatus::kPending:
      return " is in a pending probe; report its outcome first";
    case ParticipantStatus::kWithdrawn:
      return " has withdrawn";
    case ParticipantStatus::kMatched:
      return " is already matched";
  }
  return nullptr;
}

absl::Status CheckRoundSize(const Settings& settings, size_t size) {
  const std::optional<int> limit = settings.max_probes_per_round;
  if (!limit || std::cmp_less_equal(size, *limit)) return absl::OkStatus();
  return Error(reason::kRoundFull, "a round of this pool holds at most ", *limit,
               " probes; raise that limit or use a new round");
}

absl::Status AlreadyInRound(const Participant& participant, int round) {
  return Error(reason::kParticipantUnavailable, Quote(participant.id),
               " already has a probe in round ", round, "; use a new round");
}

}  // namespace

absl::Status Pool::StartRound(RoundPlan plan) {
  if (RoundsLeft() == 0) {
    return Error(reason::kRoundLimit, "all the pool's rounds are used; raise its limit to go on");
  }
  if (plan.pairs.empty()) return Error(reason::kInvalidValue, "a round needs a probe");
  RETURN_IF_ERROR(CheckRoundSize(state_.settings, plan.pairs.size()));
  absl::flat_hash_set<ParticipantId> taken;
  for (const PairId pair : plan.pairs) {
    RETURN_IF_ERROR(CheckCanProbe(pair));
    for (const ParticipantId member : state_.pairs[pair].members) {
      if (!taken.insert(member).second) {
        return AlreadyInRound(state_.participants[member], round_count() + 1);
      }
    }
  }

  const bool manual = plan.round.strategy.empty();
  Book(state_.rounds.emplace_back(std::move(plan.round)));
  for (const PairId pair : plan.pairs) Issue(pair, manual);
  if (plan.schedule) state_.schedule = std::move(plan.schedule);
  if (plan.cursor && state_.schedule) state_.cursor = *plan.cursor;
  state_.guarantee = plan.guarantee;
  if (manual) DisturbSchedule();
  return absl::OkStatus();
}

absl::Status Pool::AddProbe(PairId pair) {
  if (state_.rounds.empty()) {
    return Error(reason::kRoundNotFound, "the pool has no round yet; use a new round");
  }
  RETURN_IF_ERROR(CheckCanProbe(pair));
  const IdRange<ProbeId> probes = ProbesOfRound(round_count());
  const auto [a, b] = state_.pairs[pair].members;
  for (const ProbeId probe : probes) {
    for (const ParticipantId member : state_.pairs[state_.probes[probe].pair].members) {
      if (member == a || member == b) {
        return AlreadyInRound(state_.participants[member], round_count());
      }
    }
  }
  RETURN_IF_ERROR(CheckRoundSize(state_.settings, probes.size() + 1));

  Issue(pair, /*manual=*/true);
  for (const ParticipantId member : {a, b}) {
    Book(state_.rounds.back().sit_out_changes.emplace_back(SitOutChange{member, SitOut::kNone}));
  }
  DisturbSchedule();
  return absl::OkStatus();
}

absl::Status Pool::CheckCanProbe(PairId id) const {
  if (StatusOf(id) == PairStatus::kFailed) {
    return Error(reason::kPairUnavailable, "the pair ", Describe(id),
                 " has failed, and is never offered again");
  }
  if (StatusOf(id) == PairStatus::kBlocked) {
    return Error(reason::kPairUnavailable, "the pair ", Describe(id),
                 " is blocked; unblock it first");
  }
  for (const ParticipantId member : state_.pairs[id].members) {
    if (const char* obstacle = Obstacle(StatusOf(member))) {
      return Error(reason::kParticipantUnavailable, Quote(state_.participants[member].id),
                   obstacle);
    }
  }
  return absl::OkStatus();
}

void Pool::Issue(PairId pair, bool manual) {
  const ProbeId id = state_.probes.Add({.pair = pair,
                                        .round = round_count(),
                                        .probability = state_.pairs[pair].probability,
                                        .weight = state_.pairs[pair].weight,
                                        .manual = manual});
  pair_standings_[pair].latest_probe = id;
  Book(id, +1);
}

}  // namespace matchprobe::pairing
