// The rules for outcomes and their correction.

#include <algorithm>

#include "core/pairing/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

absl::Status CheckParticipants(const Pool& pool, ProbeId probe,
                               std::span<const std::string_view> ids) {
  const auto [a, b] = pool[pool[probe].pair].members;
  const std::array<std::string_view, 2> members = {pool[a].id, pool[b].id};
  if (ids.empty() || std::ranges::is_permutation(ids, members)) return absl::OkStatus();
  return Error(reason::kConflictingEntries, "the report names other participants than those of ",
               pool.Describe(probe));
}

absl::StatusOr<Result> ResolveResult(const Pool& pool, ProbeId probe, const Report& report) {
  RETURN_IF_ERROR(CheckAbsence(report.outcome, report.absent.size()));
  Result result{.outcome = report.outcome};
  const auto [a, b] = pool[pool[probe].pair].members;
  for (const std::string_view id : report.absent) {
    if (id != pool[a].id && id != pool[b].id) {
      return Error(reason::kInvalidValue, Quote(id), " is not in ", pool.Describe(probe));
    }
    result.absent[id == pool[a].id ? 0 : 1] = true;
  }
  return result;
}

}  // namespace

std::string Pool::Describe(ProbeId id) const {
  return absl::StrCat("probe ", ProbeLabel(id), " (", Describe(state_.probes[id].pair), ")");
}

absl::StatusOr<Verdict> Pool::Resolve(const Report& report) const {
  std::optional<ProbeId> probe;
  if (const auto* key = std::get_if<PairKey>(&report.target)) {
    ASSIGN_OR_RETURN(const PairId pair, FindPair(*key));
    // A correction can revive a probe that is not the pair's latest.
    probe = Engagement(state_.pairs[pair].members[0]);
    if (!probe || state_.probes[*probe].pair != pair) probe = pair_standings_[pair].latest_probe;
    if (!probe) return Error(reason::kProbeNotFound, "no probe was issued for ", Describe(pair));
  } else {
    ASSIGN_OR_RETURN(probe,
                     FindProbe(std::get<std::string_view>(report.target), state_.probes.size()));
  }
  RETURN_IF_ERROR(CheckParticipants(*this, *probe, report.participants));
  const absl::StatusOr<Result> result = ResolveResult(*this, *probe, report);
  RETURN_IF_ERROR(At("absent", result.status()));
  return Verdict{*probe, *result};
}

absl::StatusOr<Effect> Pool::Record(std::span<const Verdict> reports) {
  const std::vector<std::optional<Verdict>> all(reports.begin(), reports.end());
  ASSIGN_OR_RETURN(const std::vector<Verdict> news, UnrecordedReports(all));
  for (const auto& [probe, result] : news) {
    SetResult(probe, result);
    // The proofs know only success and failure.
    if (IsCallOff(result.outcome)) DisturbSchedule();
  }
  return news.empty() ? Effect::kNone : Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Correct(const Verdict& verdict) {
  const Result known = state_.probes[verdict.probe].result;
  if (known == verdict.result) return Effect::kNone;
  if (known.outcome == Outcome::kPending) {
    return Error(reason::kNothingToCorrect, Describe(verdict.probe),
                 " has no outcome yet; report one instead");
  }
  for (const size_t member : {0, 1}) RETURN_IF_ERROR(CheckCorrection(verdict, member));
  SetResult(verdict.probe, verdict.result);
  DisturbSchedule();
  return Effect::kChanged;
}

// Goes through one member's probes as if the right outcome had been known all along, and checks
// that each could still have been issued. Cancelled probes never took place, and do not count.
absl::Status Pool::CheckCorrection(const Verdict& verdict, size_t member) const {
  const Probe& corrected = state_.probes[verdict.probe];
  const ParticipantId who = state_.pairs[corrected.pair].members[member];
  const std::string name = Quote(state_.participants[who].id);
  if (verdict.result.outcome == Outcome::kPending && state_.participants[who].withdrawn) {
    return Error(reason::kCorrectionConflicts, name, " has withdrawn, so ", Describe(verdict.probe),
                 " cannot be pending again");
  }
  const auto conflict = [&](ProbeId earlier, ProbeId later, const std::string& cause) {
    const ProbeId other = later == verdict.probe ? earlier : later;
    return Error(reason::kCorrectionConflicts, "the correction conflicts with ", Describe(other),
                 ": ", cause, "; if probe ", ProbeLabel(other),
                 " did not take place, correct it to cancelled first");
  };

  // Patience may have been lowered since, so it is held only against a correction that uses more.
  const bool costs_more =
      verdict.result.CostsPatience(member) && !corrected.result.CostsPatience(member);
  const bool revives = corrected.result.outcome == Outcome::kCancelled;
  const std::optional<int> patience = PatienceOf(state_.participants[who], state_.settings);
  std::optional<ProbeId> engagement;
  std::optional<ProbeId> failure;  // Of the corrected pair.
  std::vector<ProbeId> costly;
  for (const ProbeId id : state_.probes.ids()) {
    const Probe& probe = state_.probes[id];
    const auto [a, b] = state_.pairs[probe.pair].members;
    const Result& result = id == verdict.probe ? verdict.result : probe.result;
    if ((a != who && b != who) || result.outcome == Outcome::kCancelled) continue;

    if (engagement) return conflict(*engagement, id, name + " would not have been free for both");
    if (failure && probe.pair == corrected.pair) {
      return conflict(*failure, id, "a failed pair would have been tried again");
    }
    const bool is_affected = id == verdict.probe ? revives : id > verdict.probe && costs_more;
    if (is_affected && patience && !costly.empty() && std::ssize(costly) >= *patience) {
      return conflict(costly.back(), id, name + " would have had no patience left");
    }
    if (result.Engages()) engagement = id;
    if (result.outcome == Outcome::kFailure && probe.pair == corrected.pair) failure = id;
    if (result.CostsPatience(a == who ? 0 : 1)) costly.push_back(id);
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::pairing
