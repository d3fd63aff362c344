#include "core/pairing/pool.h"

#include <algorithm>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {

absl::StatusOr<Pool> Pool::Create(const Settings& settings, const Contents& contents) {
  Pool pool{State()};
  RETURN_IF_ERROR(pool.SetSettings(settings).status());
  RETURN_IF_ERROR(pool.Add(contents).status());
  return pool;
}

Pool::Pool(State state) : state_(std::move(state)) {
  IndexNewcomers();
  for (const ProbeId id : state_.probes.ids()) {
    pair_standings_[state_.probes[id].pair].latest_probe = id;
    Book(id, +1);
  }
}

absl::StatusOr<ParticipantId> Pool::FindParticipant(std::string_view id) const {
  if (const std::optional<ParticipantId> found = Lookup(id)) return *found;
  return NoSuchParticipant(id);
}

absl::StatusOr<PairId> Pool::FindPair(PairKey key) const {
  ASSIGN_OR_RETURN(const ParticipantId a, FindParticipant(key.a));
  ASSIGN_OR_RETURN(const ParticipantId b, FindParticipant(key.b));
  if (const std::optional<PairId> found = Lookup(a, b)) return *found;
  return Error(reason::kPairNotFound, Quote(key.a), " and ", Quote(key.b),
               " are not a pair in this pool");
}

ParticipantStatus Pool::StatusOf(ParticipantId id) const {
  using enum ParticipantStatus;
  if (const std::optional<ProbeId> probe = Engagement(id)) {
    return state_.probes[*probe].result.outcome == Outcome::kSuccess ? kMatched : kPending;
  }
  return IdleStatus(state_.participants[id], PatienceLeft(id));
}

PairStatus Pool::StatusOf(PairId id) const {
  using enum PairStatus;
  if (pair_standings_[id].failed) return kFailed;
  const std::optional<ProbeId> probe = Engagement(state_.pairs[id].members[0]);
  if (probe && state_.probes[*probe].pair == id) {
    return state_.probes[*probe].result.outcome == Outcome::kSuccess ? kMatched : kPending;
  }
  return state_.pairs[id].blocked ? kBlocked : kOpen;
}

bool Pool::CanProbe(PairId id) const {
  const auto [a, b] = state_.pairs[id].members;
  return StatusOf(a) == ParticipantStatus::kWaiting && StatusOf(b) == ParticipantStatus::kWaiting &&
         StatusOf(id) == PairStatus::kOpen;
}

bool Pool::CanMeetIn(PairId id, int round) const {
  const auto [a, b] = state_.pairs[id].members;
  return state_.participants[a].attendance.Has(round) &&
         state_.participants[b].attendance.Has(round);
}

bool Pool::HasAbsences() const {
  return !std::ranges::all_of(state_.participants, &Attendance::is_full, &Participant::attendance);
}

bool Pool::IsInPlay(PairId id) const {
  return StatusOf(id) == PairStatus::kOpen &&
         std::ranges::all_of(state_.pairs[id].members, [this](ParticipantId member) {
           const ParticipantStatus status = StatusOf(member);
           return status == ParticipantStatus::kWaiting || status == ParticipantStatus::kPending;
         });
}

std::optional<int> Pool::PatienceLeft(ParticipantId id) const {
  return matchprobe::PatienceLeft(state_.participants[id], state_.settings, PatienceUsed(id));
}

std::string Pool::Describe(PairId id) const {
  const auto [a, b] = state_.pairs[id].members;
  return absl::StrCat(Quote(state_.participants[a].id), " and ", Quote(state_.participants[b].id));
}

std::optional<ParticipantId> Pool::Lookup(std::string_view id) const {
  const auto found = participant_index_.find(absl::string_view(id.data(), id.size()));
  if (found == participant_index_.end()) return std::nullopt;
  return found->second;
}

std::optional<PairId> Pool::Lookup(ParticipantId a, ParticipantId b) const {
  const std::span sorted = std::span(state_.pairs.begin(), sorted_pair_count_);
  for (const auto& members : {std::array{a, b}, std::array{b, a}}) {
    const auto pair = std::ranges::lower_bound(sorted, members, {}, &Pair::members);
    if (pair != sorted.end() && pair->members == members)
      return static_cast<PairId>(pair - sorted.begin());
  }
  const auto found = pair_index_.find(Members(std::minmax(a, b)));
  if (found == pair_index_.end()) return std::nullopt;
  return found->second;
}

void Pool::IndexNewcomers() {
  while (standings_.size() < state_.participants.size()) {
    const ParticipantId id = standings_.Add({});
    participant_index_.emplace(state_.participants[id].id, id);
  }

  if (pair_standings_.empty()) pair_standings_.Reserve(state_.pairs.size());
  while (pair_standings_.size() < state_.pairs.size()) {
    const PairId id = pair_standings_.Add({});
    const auto [a, b] = state_.pairs[id].members;
    if (Index(id) == sorted_pair_count_ &&
        (Index(id) == 0 ||
         state_.pairs[static_cast<PairId>(Index(id) - 1)].members < state_.pairs[id].members)) {
      ++sorted_pair_count_;
    } else {
      pair_index_.emplace(Members(std::minmax(a, b)), id);
    }
  }
}

void Pool::Book(ProbeId id, int sign) {
  const Probe& probe = state_.probes[id];
  for (const size_t member : {0, 1}) {
    Standing& standing = standings_[state_.pairs[probe.pair].members[member]];
    if (probe.result.CostsPatience(member)) standing.patience_used += sign;
    if (probe.result.Engages()) standing.engagement = sign > 0 ? std::optional(id) : std::nullopt;
  }
  if (probe.result.outcome == Outcome::kPending) totals_.BookPending(sign);
  if (probe.result.outcome == Outcome::kFailure) pair_standings_[probe.pair].failed = sign > 0;
  if (probe.result.outcome == Outcome::kSuccess) totals_.BookMatch(probe.weight, sign);
}

void Pool::SetResult(ProbeId id, Result result) {
  Book(id, -1);
  state_.probes[id].result = result;
  Book(id, +1);
}

void Pool::DisturbSchedule() {
  state_.cursor.disturbed = state_.schedule.has_value();
  state_.guarantee.reset();
}

void Pool::DiscardSchedule() {
  state_.schedule.reset();
  state_.cursor = {};
  state_.guarantee.reset();
}

bool Pool::IsScheduled(ParticipantId id) const {
  if (!state_.schedule) return false;
  for (const auto& step : std::span(state_.schedule->steps).subspan(state_.cursor.next_step)) {
    for (const PairId pair : step) {
      const auto [a, b] = state_.pairs[pair].members;
      if (a == id || b == id) return true;
    }
  }
  return false;
}

}  // namespace matchprobe::pairing
