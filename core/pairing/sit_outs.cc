#include "core/pairing/sit_outs.h"

#include <algorithm>
#include <utility>

#include "core/pairing/planner.h"
#include "core/pairing/strategy.h"

namespace matchprobe::pairing {
namespace {

using Members = IdVector<ParticipantId, bool>;

// The best that can be said of any of a participant's candidates.
enum class Prospect : uint8_t { kNone, kTaken, kFree };

void Mark(const Pool& pool, std::span<const PairId> pairs, Members& members) {
  for (const PairId pair : pairs) {
    for (const ParticipantId member : pool[pair].members) members[member] = true;
  }
}

IdVector<ParticipantId, Prospect> FindProspects(const Pool& pool, const Members& probed,
                                                int round) {
  const auto as_candidate = [&](ParticipantId id) {
    const ParticipantStatus status = pool.StatusOf(id);
    if (!pool[id].attendance.Has(round)) return Prospect::kNone;
    if (probed[id] || status == ParticipantStatus::kPending) return Prospect::kTaken;
    return status == ParticipantStatus::kWaiting ? Prospect::kFree : Prospect::kNone;
  };
  IdVector<ParticipantId, Prospect> to_others;
  for (const ParticipantId id : probed.ids()) to_others.Add(as_candidate(id));
  IdVector<ParticipantId, Prospect> prospects(probed.size(), Prospect::kNone);
  for (const PairId id : pool.state().pairs.ids()) {
    const Pair& pair = pool[id];
    if (pool.StatusOf(id) != PairStatus::kOpen || pair.expected_weight() == 0) continue;
    const auto [a, b] = pair.members;
    prospects[a] = std::max(prospects[a], to_others[b]);
    prospects[b] = std::max(prospects[b], to_others[a]);
  }
  return prospects;
}

// Whether the strategy that chose the round will choose another from scratch.
bool WillReconsider(const Pool& pool, const RoundPlan& plan) {
  const absl::StatusOr<const Strategy*> strategy = FindStrategy(plan.round.strategy);
  return strategy.ok() && (*strategy)->pace == Pace::kAdaptive &&
         pool.RoundsLeft() != plan.empty_rounds + 1;
}

}  // namespace

SitOuts ExplainSitOuts(const Pool& pool, const RoundPlan& plan, std::optional<int> max_probes) {
  const size_t count = pool.state().participants.size();
  Members probed(count);
  Mark(pool, plan.pairs, probed);
  Members scheduled(count);
  for (const std::vector<PairId>& round : LaterRounds(pool, plan)) Mark(pool, round, scheduled);
  const int round = pool.round_count() + plan.empty_rounds + 1;
  const IdVector<ParticipantId, Prospect> prospects = FindProspects(pool, probed, round);
  const bool is_full = ProbeLimit(pool.settings(), max_probes) == std::ssize(plan.pairs);
  const bool will_reconsider = WillReconsider(pool, plan);

  const auto explain = [&](ParticipantId id) {
    if (const std::optional<SitOut> reason = SitOutFor(pool.StatusOf(id))) return *reason;
    if (probed[id]) return SitOut::kNone;
    if (!pool[id].attendance.Has(round)) return SitOut::kAway;
    if (prospects[id] == Prospect::kNone) return SitOut::kNoCandidate;
    if (prospects[id] == Prospect::kFree && is_full) return SitOut::kNoTable;
    if (scheduled[id]) return SitOut::kHeldForLater;
    if (prospects[id] == Prospect::kTaken) return SitOut::kCandidatesTaken;
    return will_reconsider ? SitOut::kHeldForLater : SitOut::kNotChosen;
  };
  SitOuts sit_outs;
  for (const ParticipantId id : probed.ids()) sit_outs.Add(explain(id));
  return sit_outs;
}

}  // namespace matchprobe::pairing
