#include "core/rounds.h"

#include <algorithm>
#include <span>
#include <utility>

#include "status/reason.h"

namespace matchprobe {

std::optional<SitOut> SitOutFor(ParticipantStatus status) {
  switch (status) {
    case ParticipantStatus::kMatched:
    case ParticipantStatus::kWithdrawn:
      return SitOut::kNone;
    case ParticipantStatus::kPending:
      return SitOut::kPending;
    case ParticipantStatus::kPaused:
      return SitOut::kPaused;
    case ParticipantStatus::kOutOfPatience:
      return SitOut::kOutOfPatience;
    case ParticipantStatus::kWaiting:
      break;
  }
  return std::nullopt;
}

bool IsKeptWaiting(SitOut reason) {
  return reason == SitOut::kHeldForLater || reason == SitOut::kNoTable ||
         reason == SitOut::kCandidatesTaken || reason == SitOut::kNotChosen;
}

int RoundLog::WaitOf(ParticipantId participant) const {
  if (Index(participant) >= latest_.size() || !IsKeptWaiting(latest_[participant])) return 0;
  return count() - waiting_since_[participant] + 1;
}

SitOuts RoundLog::SitOutsOf(int number) const {
  SitOuts sit_outs(latest_.size(), SitOut::kNone);
  for (const Round& round : std::span(rounds_).first(number)) {
    for (const auto& [participant, reason] : round.sit_out_changes) sit_outs[participant] = reason;
  }
  return sit_outs;
}

std::vector<SitOutChange> RoundLog::ChangesTo(const SitOuts& sit_outs) const {
  std::vector<SitOutChange> changes;
  for (const ParticipantId id : sit_outs.ids()) {
    const SitOut before = Index(id) < latest_.size() ? latest_[id] : SitOut::kNone;
    if (sit_outs[id] != before) changes.push_back({id, sit_outs[id]});
  }
  return changes;
}

void RoundLog::Add(Round round) {
  counts_.push_back(counts_.empty() ? SitOutCounts() : counts_.back());
  rounds_.push_back(std::move(round));
  for (const SitOutChange change : rounds_.back().sit_out_changes) Book(change);
}

void RoundLog::AddAfterEmpty(Round round, int count, absl::FunctionRef<SitOuts(int)> explain) {
  if (count > 0) {
    SitOuts sit_outs = latest_;
    for (int i = 0; i < count; ++i) Add({.sit_out_changes = ChangesTo(explain(this->count() + 1))});
    while (sit_outs.size() < latest_.size()) sit_outs.Add(SitOut::kNone);
    for (const auto& [participant, reason] : round.sit_out_changes) {
      while (sit_outs.size() <= Index(participant)) sit_outs.Add(SitOut::kNone);
      sit_outs[participant] = reason;
    }
    round.sit_out_changes = ChangesTo(sit_outs);
  }
  Add(std::move(round));
}

void RoundLog::Seat(ParticipantId participant) {
  Book(rounds_.back().sit_out_changes.emplace_back(SitOutChange{participant, SitOut::kNone}));
}

void RoundLog::KeepFirst(int count) {
  RoundLog kept;
  for (Round& round : std::span(rounds_).first(count)) kept.Add(std::move(round));
  *this = std::move(kept);
}

void RoundLog::RenameUnserved(absl::FunctionRef<void(std::string&)> rename) {
  for (Round& round : rounds_) std::ranges::for_each(round.unserved, rename);
}

std::optional<int> RoundLog::Left(const Settings& settings) const {
  if (!settings.max_rounds) return std::nullopt;
  return std::max(0, *settings.max_rounds - count());
}

absl::Status RoundLog::CheckCanStart(const Settings& settings, size_t probe_count) const {
  if (Left(settings) == 0) {
    return Error(reason::kRoundLimit, "all the pool's rounds are used; raise its limit to go on");
  }
  if (probe_count == 0) return Error(reason::kInvalidValue, "a round needs a probe");
  return CheckRoundSize(settings, probe_count);
}

absl::Status RoundLog::CheckHasStarted() const {
  if (!rounds_.empty()) return absl::OkStatus();
  return Error(reason::kRoundNotFound, "the pool has no round yet; use a new round");
}

void RoundLog::Book(SitOutChange change) {
  while (latest_.size() <= Index(change.participant)) {
    latest_.Add(SitOut::kNone);
    waiting_since_.Add(0);
  }
  const SitOut before = std::exchange(latest_[change.participant], change.reason);
  if (!IsKeptWaiting(before)) waiting_since_[change.participant] = count();
  if (before != SitOut::kNone) --counts_.back()[Index(before)];
  if (change.reason != SitOut::kNone) ++counts_.back()[Index(change.reason)];
}

std::optional<int> ProbeLimit(const Settings& settings, std::optional<int> max_probes) {
  const std::optional<int> own = settings.max_probes_per_round;
  if (own && max_probes) return std::min(own, max_probes);
  return own ? own : max_probes;
}

absl::Status CheckRoundSize(const Settings& settings, size_t probe_count) {
  const std::optional<int> limit = settings.max_probes_per_round;
  if (!limit || std::cmp_less_equal(probe_count, *limit)) return absl::OkStatus();
  return Error(reason::kRoundFull, "a round of this pool holds at most ", *limit,
               " probes; raise that limit or use a new round");
}

absl::Status AlreadyInRound(const std::string& id, int round) {
  return Error(reason::kParticipantUnavailable, Quote(id), " already has a probe in round ", round,
               "; use a new round");
}

}  // namespace matchprobe
