// The rules for crossmatch results, call-offs and their correction.

#include <algorithm>

#include "core/exchange/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

absl::StatusOr<ArcId> FindArcIn(const Pool& pool, ProbeId probe, ArcKey key) {
  if (key.donor.empty() && key.recipient.empty()) {
    return Error(reason::kInvalidValue, "name the arc by its donor, its recipient or both");
  }
  std::vector<ArcId> found;
  for (const Transplant& transplant : pool[probe].transplants) {
    const Arc& arc = pool[transplant.arc];
    if ((key.donor.empty() || key.donor == pool[arc.donor].id) &&
        (key.recipient.empty() || key.recipient == pool[arc.recipient].id))
      found.push_back(transplant.arc);
  }
  if (found.size() == 1) return found[0];
  if (!found.empty()) {
    return Error(reason::kArcUnnamed, "probe ", ProbeLabel(probe), " has both ",
                 pool.Describe(found[0]), " and ", pool.Describe(found[1]),
                 "; name the donor and the recipient");
  }
  return Error(reason::kArcNotFound, "probe ", ProbeLabel(probe), " has no arc",
               key.donor.empty() ? "" : " from donor " + Quote(key.donor),
               key.recipient.empty() ? "" : " to " + Quote(key.recipient));
}

absl::StatusOr<Verdict> FindTarget(const Pool& pool, const Report& report) {
  Verdict verdict{.outcome = report.outcome};
  if (report.probe) {
    ASSIGN_OR_RETURN(verdict.probe, FindProbe(*report.probe, pool.state().probes.size()));
    if (report.arc) {
      ASSIGN_OR_RETURN(verdict.arc, FindArcIn(pool, verdict.probe, *report.arc));
    }
    return verdict;
  }
  if (!report.arc || report.arc->donor.empty() || report.arc->recipient.empty()) {
    return Error(reason::kInvalidValue, "name the probe, or both the donor and the recipient");
  }
  ASSIGN_OR_RETURN(verdict.arc, pool.FindArc(*report.arc));
  const auto latest = pool.standings().latest_probes.find(*verdict.arc);
  if (latest == pool.standings().latest_probes.end()) {
    return Error(reason::kProbeNotFound, "no probe was issued with ", pool.Describe(*verdict.arc));
  }
  verdict.probe = latest->second;
  return verdict;
}

// For a correction.
void SetResult(State& state, ArcId arc, Outcome result) {
  if (std::exchange(state.arcs[arc].result, result) == result) return;
  for (Probe& probe : state.probes) {
    if (std::ranges::count(probe.transplants, arc, &Transplant::arc) > 0) Reconsider(state, probe);
  }
}

// `state` as it would be had the verdict been known in place of what was recorded.
absl::StatusOr<State> Amend(const Pool& pool, const Verdict& verdict) {
  State state = pool.state();
  Probe& probe = state.probes[verdict.probe];
  if (verdict.arc) {
    SetResult(state, *verdict.arc, verdict.outcome);
    return state;
  }
  if (IsCallOff(verdict.outcome)) {
    probe.call_off = {verdict.outcome, verdict.absent};
    return state;
  }
  const bool was_called_off = std::exchange(probe.call_off, std::nullopt).has_value();
  if (probe.is_group() && !was_called_off && std::exchange(probe.is_closed, false)) {
    // It is the closing that is taken back.
    Reconsider(state, probe);
    return state;
  }
  if (was_called_off) Reconsider(state, probe);
  const Outcome by_results = EndingOf(state, probe).outcome;
  if (probe.is_group() && was_called_off) return state;
  if (verdict.outcome == Outcome::kPending && was_called_off) {
    if (by_results == Outcome::kPending) return state;
    return Error(reason::kCorrectionConflicts, "probe ", ProbeLabel(verdict.probe),
                 " cannot be pending again, since its arcs have their results; if it took place, "
                 "correct it to ",
                 by_results == Outcome::kSuccess ? "success" : "failure");
  }
  if (verdict.outcome == Outcome::kFailure) {
    if (by_results == Outcome::kFailure || by_results == Outcome::kPartial) return state;
    if (std::ranges::count(probe.transplants, true, &Transplant::needs_crossmatch) != 1) {
      return WhichArcFailed(verdict.probe);
    }
  }
  for (const Transplant& transplant : probe.transplants) {
    if (transplant.needs_crossmatch) SetResult(state, transplant.arc, verdict.outcome);
  }
  if (verdict.outcome == Outcome::kFailure || EndingOf(state, probe).outcome == verdict.outcome) {
    return state;
  }
  return Error(reason::kCorrectionConflicts, "the outcome of probe ", ProbeLabel(verdict.probe),
               " rests on crossmatches of earlier probes; correct one of those arcs instead");
}

std::optional<Conflict> FindConflict(const Pool& before, const State& state) {
  const Standings after(state);
  if (after.conflict) return after.conflict;
  // Patience may have been lowered since, so it is held only against a correction that uses more.
  for (const ParticipantId id : state.recipients.ids()) {
    const Standings::OfRecipient& was = before.standings().recipients[id];
    const Standings::OfRecipient& is = after.recipients[id];
    const std::optional<int> patience = PatienceOf(state.recipients[id], state.settings);
    if (patience && is.patience_used_before_latest >= *patience &&
        is.patience_used_before_latest > was.patience_used_before_latest) {
      return Conflict{.probe = *is.latest_probe,
                      .cause = Quote(state.recipients[id].id) + " would have had no patience left"};
    }
  }
  return std::nullopt;
}

// A probe that counts on an arc must not change by a correction that names another.
absl::Status CheckOthersStand(const Pool& pool, const State& amended, ProbeId corrected) {
  for (const ProbeId id : amended.probes.ids()) {
    const Ending was = pool.standings().endings[id];
    const Ending is = EndingOf(amended, amended.probes[id]);
    const bool is_settled = was.outcome != Outcome::kPending && was.outcome == is.outcome &&
                            was.transplant_count == is.transplant_count &&
                            pool[id].choice == amended.probes[id].choice;
    if (id == corrected || is_settled) continue;
    for (const Transplant& transplant : pool[id].transplants) {
      if (pool[transplant.arc].result == amended.arcs[transplant.arc].result) continue;
      return Error(reason::kCorrectionConflicts, "the correction would change probe ",
                   ProbeLabel(id), ", which counts on ", pool.Describe(transplant.arc),
                   "; correct that arc in probe ", ProbeLabel(id), " instead");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckNoneHasLeft(const State& state, ProbeId id) {
  for (const Transplant& transplant : state.probes[id].transplants) {
    const Recipient& recipient = state.recipients[state.arcs[transplant.arc].recipient];
    const Donor& donor = state.donors[state.arcs[transplant.arc].donor];
    if (recipient.withdrawn || donor.availability == Availability::kWithdrawn) {
      return Error(reason::kCorrectionConflicts,
                   recipient.withdrawn ? Quote(recipient.id) : "donor " + Quote(donor.id),
                   " has withdrawn, so probe ", ProbeLabel(id), " cannot be pending again");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Verdict> Pool::Resolve(const Report& report) const {
  ASSIGN_OR_RETURN(Verdict verdict, FindTarget(*this, report));
  if (verdict.outcome == Outcome::kPartial) {
    return At("outcome", Error(reason::kInvalidValue,
                               "partial follows from a chain's results; report its arcs instead"));
  }
  if (verdict.arc && IsCallOff(verdict.outcome)) {
    return At("outcome", Error(reason::kInvalidValue, "an arc passes or fails; to call off probe ",
                               ProbeLabel(verdict.probe), ", name it without an arc"));
  }
  if (!verdict.arc && state_.probes[verdict.probe].is_group() &&
      (verdict.outcome == Outcome::kSuccess || verdict.outcome == Outcome::kFailure)) {
    return Error(reason::kArcUnnamed, "probe ", ProbeLabel(verdict.probe),
                 " has fallbacks, so what goes ahead follows from its crossmatches; report those "
                 "arc by arc");
  }
  RETURN_IF_ERROR(At("absent", CheckAbsence(report.outcome, report.absent.size())));
  std::vector<std::string_view> members;
  for (const ParticipantId member : RecipientsOf(state_, state_.probes[verdict.probe])) {
    members.emplace_back(state_.recipients[member].id);
    if (std::ranges::count(report.absent, members.back()) > 0) verdict.absent.push_back(member);
  }
  std::ranges::sort(verdict.absent);
  for (const std::string_view id : report.absent) {
    if (std::ranges::count(members, id) > 0) continue;
    return At("absent", Error(reason::kInvalidValue, Quote(id), " is not a recipient in probe ",
                              ProbeLabel(verdict.probe)));
  }
  if (report.participants.empty() || std::ranges::is_permutation(report.participants, members)) {
    return verdict;
  }
  return Error(reason::kConflictingEntries,
               "the report names other participants than those of probe ",
               ProbeLabel(verdict.probe));
}

absl::StatusOr<Effect> Pool::Record(std::span<const Verdict> reports) {
  ASSIGN_OR_RETURN(
      const std::vector<Verdict> news,
      UnrecordedReports(std::vector<std::optional<Verdict>>(reports.begin(), reports.end())));
  for (const Verdict& verdict : news) {
    if (verdict.arc) {
      state_.arcs[*verdict.arc].result = verdict.outcome;
    } else {
      state_.probes[verdict.probe].call_off = {verdict.outcome, verdict.absent};
      DisturbSchedule();
    }
  }
  for (Probe& probe : state_.probes) {
    if (!probe.choice && !probe.call_off) Reconsider(state_, probe);
  }
  standings_ = Standings(state_);
  return news.empty() ? Effect::kNone : Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Correct(const Verdict& verdict) {
  const Outcome known = verdict.arc ? state_.arcs[*verdict.arc].result : OutcomeOf(verdict.probe);
  if (known == Outcome::kPending) {
    if (verdict.outcome == known) return Effect::kNone;
    return Error(reason::kNothingToCorrect,
                 verdict.arc ? Describe(*verdict.arc) : "probe " + ProbeLabel(verdict.probe),
                 " has no outcome yet; report one instead");
  }
  ASSIGN_OR_RETURN(State amended, Amend(*this, verdict));
  if (amended == state_) return Effect::kNone;
  if (const std::optional<Conflict> conflict = FindConflict(*this, amended)) {
    const bool is_own = conflict->probe == verdict.probe && conflict->earlier;
    const std::string other = ProbeLabel(is_own ? *conflict->earlier : conflict->probe);
    return Error(reason::kCorrectionConflicts, "the correction conflicts with probe ", other, ": ",
                 conflict->cause, "; if probe ", other,
                 " did not take place, make it cancelled first");
  }
  RETURN_IF_ERROR(CheckOthersStand(*this, amended, verdict.probe));
  for (const ProbeId id : amended.probes.ids()) {
    if (EndingOf(amended, amended.probes[id]).outcome == Outcome::kPending) {
      RETURN_IF_ERROR(CheckNoneHasLeft(amended, id));
    }
  }
  state_ = std::move(amended);
  standings_ = Standings(state_);
  DisturbSchedule();
  return Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Close(ProbeId id) {
  Probe& probe = state_.probes[id];
  if (OutcomeOf(id) != Outcome::kPending) return Effect::kNone;
  if (!probe.is_group()) {
    return Error(reason::kInvalidValue, "probe ", ProbeLabel(id),
                 " has no fallback; report its crossmatches, or report it as cancelled");
  }
  probe.is_closed = true;
  Reconsider(state_, probe);
  standings_ = Standings(state_);
  return Effect::kChanged;
}

}  // namespace matchprobe::exchange
