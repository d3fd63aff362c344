// The rules for crossmatch results, call-offs and their correction.

#include <algorithm>
#include <set>

#include "core/exchange/audit.h"
#include "core/exchange/entries.h"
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
  Verdict verdict{.outcome = report.outcome, .remark = report.remark};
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

// For a correction. A remark's date and note replace those of the result.
absl::Status SetResult(State& state, const Transplant& transplant, Outcome result,
                       const Remark& remark = {}) {
  const Outcome old = ResultOf(state, transplant);
  const auto file = state.arc_files.find(transplant.arc);
  const bool has_lapsed = transplant.lapsed_count < LapsedCount(state, transplant.arc);
  if (has_lapsed && result == Outcome::kPending)
    return Error(reason::kCorrectionConflicts, "that result has lapsed, and cannot be taken back");
  if (!has_lapsed) state.arcs[transplant.arc].result = result;
  if (CrossmatchOf(state, transplant) != nullptr) {
    Crossmatch& known =
        has_lapsed ? file->second.lapsed[transplant.lapsed_count] : *file->second.current;
    known.result = result;
    if (remark.day != kUndated) known.day = remark.day;
    if (!remark.note.empty()) known.note = remark.note;
    if (result == Outcome::kPending) file->second.current.reset();
  }
  for (Probe& probe : state.probes) {
    if (old != result &&
        std::ranges::count(probe.transplants, transplant.arc, &Transplant::arc) > 0 &&
        !probe.call_off)
      Reconsider(state, probe);
  }
  return absl::OkStatus();
}

// Returns whether there were any.
bool TakeBackCallOffs(const State& state, Probe& probe) {
  const bool had_any = probe.call_off || !probe.setbacks.empty();
  if (!had_any) return false;
  probe.call_off.reset();
  probe.setbacks.clear();
  probe.cut.reset();
  for (Alternative& alternative : probe.alternatives) alternative.is_called_off = false;
  Reconsider(state, probe);
  return true;
}

// `state` as it would be had the verdict been known in place of what was recorded.
absl::StatusOr<State> Amend(const Pool& pool, const Verdict& verdict) {
  State state = pool.state();
  Probe& probe = state.probes[verdict.probe];
  if (verdict.arc) {
    RETURN_IF_ERROR(
        SetResult(state, TransplantIn(probe, *verdict.arc), verdict.outcome, verdict.remark));
    return state;
  }
  if (verdict.outcome == Outcome::kPassed) {
    if (!std::exchange(probe.confirmation, std::nullopt) && TakeBackCallOffs(state, probe))
      return state;
    if (EndingOf(state, probe).transplant_count > 0) return state;
    return Error(reason::kCorrectionConflicts, "probe ", ProbeLabel(verdict.probe),
                 " has not passed its crossmatches; correct those instead");
  }
  if (IsCallOff(verdict.outcome)) {
    if (!probe.call_off) probe.setbacks.push_back({verdict.remark.day, verdict.remark.note});
    for (const ParticipantId id : RecipientsOf(state, probe)) {
      if (pool.Engagement(id) == verdict.probe) probe.setbacks.back().freed.push_back(id);
    }
    probe.call_off = {verdict.outcome, verdict.absent};
    return state;
  }

  const bool was_called_off = TakeBackCallOffs(state, probe);
  if (probe.is_group() && (was_called_off || std::exchange(probe.is_closed, false))) {
    // It is the call-off or the closing that is taken back.
    Reconsider(state, probe);
    return state;
  }
  const auto outcome = [&] {
    Probe plain = probe;
    plain.needs_confirmation = false;
    return EndingOf(state, plain).outcome;
  };
  const Outcome by_results = outcome();
  if (verdict.outcome == Outcome::kPending && was_called_off) {
    if (by_results == Outcome::kPending) return state;
    return Error(reason::kCorrectionConflicts, "probe ", ProbeLabel(verdict.probe),
                 " cannot be pending again, since its arcs have their results; if it took place, "
                 "correct it to ",
                 by_results == Outcome::kSuccess ? "success" : "failure");
  }
  if (verdict.outcome == Outcome::kFailure) {
    if (by_results == Outcome::kFailure || by_results == Outcome::kPartial) return state;
    if (probe.crossmatch_count() != 1) return WhichArcFailed(verdict.probe);
  }
  for (const Transplant& transplant : probe.transplants) {
    if (transplant.needs_crossmatch) RETURN_IF_ERROR(SetResult(state, transplant, verdict.outcome));
  }
  if (verdict.outcome == Outcome::kFailure || outcome() == verdict.outcome) return state;
  return Error(reason::kCorrectionConflicts, "the outcome of probe ", ProbeLabel(verdict.probe),
               " rests on crossmatches of earlier probes; correct one of those arcs instead");
}

// A probe that counts on an arc must not change by a correction that names another.
absl::Status CheckOthersStand(const Pool& pool, const State& amended, ProbeId corrected) {
  for (const ProbeId id : amended.probes.ids()) {
    const Ending was = pool.standings().endings[id];
    const Ending is = EndingOf(amended, amended.probes[id]);
    const bool is_settled = was.outcome != Outcome::kPending && was.outcome == is.outcome &&
                            was.transplant_count == is.transplant_count &&
                            pool[id].choice == amended.probes[id].choice;
    if (!is_settled && amended.probes[id].confirmation) {
      return Error(reason::kCorrectionConflicts, "the correction would change probe ",
                   ProbeLabel(id),
                   ", which is confirmed; if that is wrong, take back the confirmation first");
    }
    if (id == corrected || is_settled) continue;
    for (const Transplant& transplant : pool[id].transplants) {
      if (ResultOf(pool.state(), transplant) == ResultOf(amended, transplant)) continue;
      return Error(reason::kCorrectionConflicts, "the correction would change probe ",
                   ProbeLabel(id), ", which counts on ", pool.Describe(transplant.arc),
                   "; correct that arc in probe ", ProbeLabel(id), " instead");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckNoneHasLeft(const State& state, ProbeId id) {
  const Probe& probe = state.probes[id];
  const Ending ending = EndingOf(state, probe);
  for (size_t i = 0; i < probe.transplants.size() && HoldsPeople(ending.outcome); ++i) {
    if (ending.outcome == Outcome::kPending ? IsCalledOff(probe, i) : !GoesAhead(probe, ending, i))
      continue;
    const Transplant& transplant = probe.transplants[i];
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
  RETURN_IF_ERROR(At("note", CheckNote(report.remark.note)));
  if (report.remark.is_retest && !verdict.arc)
    return At("retest", Error(reason::kArcUnnamed,
                              "a retest needs its arc; name the donor or the recipient"));
  if (verdict.arc && verdict.outcome == Outcome::kPassed) verdict.outcome = Outcome::kSuccess;
  if (verdict.outcome == Outcome::kPartial) {
    return At("outcome", Error(reason::kInvalidValue,
                               "the outcome partial cannot be reported, since it follows from a "
                               "chain's results; report its arcs instead"));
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
  std::set<ProbeId> touched;
  for (const Verdict& verdict : news) {
    if (!verdict.arc) {
      SetBack(verdict.probe, verdict.remark,
              [&](Probe& probe) { probe.call_off = {verdict.outcome, verdict.absent}; });
      continue;
    }
    NoteResult(verdict);
    if (verdict.remark.is_retest) DiscardSchedule();
    const std::optional<ProbeId> probe = Engagement(state_.arcs[*verdict.arc].recipient);
    if (probe && (OutcomeOf(*probe) == Outcome::kPending || verdict.remark.is_retest))
      touched.insert(*probe);
  }
  // Only now, so that the order within a batch has no say.
  for (const ProbeId id : touched) {
    if (HoldsPeople(OutcomeOf(id))) Change(id, [&](Probe&) { Review(id); });
  }
  return news.empty() ? Effect::kNone : Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Correct(const Verdict& verdict) {
  if (verdict.remark.is_retest)
    return At("retest", Error(reason::kInvalidValue,
                              "a retest is a new result, not a correction; report it instead"));
  const Outcome known = Recorded(verdict).outcome;
  if (known == Outcome::kPending && (verdict.arc || verdict.outcome != Outcome::kPassed)) {
    if (verdict.outcome == known) return Effect::kNone;
    return Error(reason::kNothingToCorrect,
                 verdict.arc ? Describe(*verdict.arc) : "probe " + ProbeLabel(verdict.probe),
                 " has no outcome yet; report one instead");
  }
  Verdict dated = verdict;
  if (!verdict.arc) dated.remark.day = DayOr(verdict.remark.day);
  ASSIGN_OR_RETURN(State amended, Amend(*this, dated));
  if (amended == state_) return Effect::kNone;
  if (const std::optional<Conflict> conflict = FindConflict(state_, amended)) {
    const bool is_own = conflict->probe == verdict.probe && conflict->earlier;
    const std::string other = ProbeLabel(is_own ? *conflict->earlier : conflict->probe);
    return Error(reason::kCorrectionConflicts, "the correction conflicts with probe ", other, ": ",
                 conflict->cause, "; if probe ", other,
                 " did not take place, correct it to cancelled first");
  }
  RETURN_IF_ERROR(CheckOthersStand(*this, amended, verdict.probe));
  for (const ProbeId id : amended.probes.ids()) {
    RETURN_IF_ERROR(CheckNoneHasLeft(amended, id));
  }
  state_ = std::move(amended);
  standings_ = Standings(state_);
  DisturbSchedule();
  return Effect::kChanged;
}

}  // namespace matchprobe::exchange
