// What a batch of reports tells an exchange pool that it does not know yet.

#include <map>

#include "core/exchange/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

class Batch {
 public:
  explicit Batch(const Pool& pool) : pool_(pool) {}

  absl::Status Add(const Verdict& verdict) {
    RETURN_IF_ERROR(CheckNotPending(verdict.outcome));
    if (verdict.arc) return AddResult(verdict);
    const Probe& probe = pool_[verdict.probe];
    const Outcome known = pool_.OutcomeOf(verdict.probe);
    if (known != Outcome::kPending && !(known == Outcome::kPassed && IsCallOff(verdict.outcome)))
      return CheckRepeats(verdict);
    if (verdict.outcome == Outcome::kPassed)
      return Error(reason::kInvalidValue,
                   "the outcome passed cannot be reported, since it follows from the results of a "
                   "probe's arcs; report those instead");
    if (const Verdict& first = wholes_.emplace(verdict.probe, verdict).first->second;
        first.outcome != verdict.outcome || first.absent != verdict.absent) {
      return Error(reason::kConflictingEntries, "probe ", ProbeLabel(verdict.probe),
                   " is listed twice with different outcomes; keep one");
    }
    if (verdict.outcome == Outcome::kFailure) return AddFailure(verdict.probe, verdict.remark);
    if (verdict.outcome != Outcome::kSuccess) return absl::OkStatus();
    for (const Transplant& transplant :
         std::span(probe.transplants).first(probe.cut.value_or(probe.transplants.size()))) {
      RETURN_IF_ERROR(
          AddResult({verdict.probe, transplant.arc, Outcome::kSuccess, {}, verdict.remark}));
    }
    return absl::OkStatus();
  }

  std::vector<Verdict> news() const {
    std::vector<Verdict> news;
    news.reserve(results_.size());
    for (const auto& [arc, verdict] : results_) news.push_back(verdict);
    for (const auto& [probe, verdict] : wholes_) {
      if (IsCallOff(verdict.outcome)) news.push_back(verdict);
    }
    return news;
  }

 private:
  absl::Status AddResult(const Verdict& verdict) {
    const ArcId arc = *verdict.arc;
    if (IsRecorded(verdict)) return absl::OkStatus();
    if (const Outcome known = pool_.Recorded(verdict).outcome;
        known != Outcome::kPending && !verdict.remark.is_retest) {
      if (known == verdict.outcome) return absl::OkStatus();
      return Error(reason::kOutcomeDiffers, pool_.Describe(arc), " has already ",
                   known == Outcome::kSuccess ? "passed" : "failed",
                   "; if that is wrong, correct it, and if it was tested again, report a retest");
    }
    RETURN_IF_ERROR(CheckIsCurrent(verdict));
    if (results_.emplace(arc, verdict).first->second.outcome == verdict.outcome) {
      return absl::OkStatus();
    }
    return Error(reason::kConflictingEntries, pool_.Describe(arc),
                 " is reported as both passed and failed; keep one");
  }

  // A result that comes late must not outweigh what has been learned since it was taken.
  absl::Status CheckIsCurrent(const Verdict& verdict) const {
    const Day day = verdict.remark.day;
    if (day == kUndated) return absl::OkStatus();
    const std::vector<Crossmatch> all = CrossmatchesOf(pool_.state(), *verdict.arc);
    if (verdict.outcome == Outcome::kSuccess &&
        std::ranges::any_of(all, [&](const Crossmatch& known) {
          return known.result == Outcome::kFailure && known.day > day;
        })) {
      return Error(reason::kOutcomeDiffers, pool_.Describe(*verdict.arc),
                   " has failed a later test, so this pass cannot count; check its date");
    }
    const Recipient& recipient = pool_[pool_[*verdict.arc].recipient];
    if (verdict.outcome != Outcome::kSuccess || day >= recipient.voided) return absl::OkStatus();
    return Error(
        reason::kArcUnavailable, "this pass of ", pool_.Describe(*verdict.arc),
        " is from before the recipient's cPRA, antibodies or blood group changed; test it again");
  }

  // Whether this very test is there already, which only its date can tell. So a laboratory's file
  // that is reported again does not revive a result that has lapsed.
  bool IsRecorded(const Verdict& verdict) const {
    if (verdict.remark.day == kUndated) return false;
    const std::vector<Crossmatch> all = CrossmatchesOf(pool_.state(), *verdict.arc);
    return std::any_of(all.begin() + (verdict.remark.is_retest && !all.empty() ? 1 : 0), all.end(),
                       [&](const Crossmatch& known) {
                         return known.result == verdict.outcome &&
                                known.day == verdict.remark.day &&
                                (!verdict.remark.is_retest || known.note == verdict.remark.note);
                       });
  }

  absl::Status AddFailure(ProbeId id, const Remark& remark) {
    std::vector<ArcId> suspects;
    for (const Transplant& transplant : pool_[id].transplants) {
      const auto staged = results_.find(transplant.arc);
      const Outcome result =
          staged == results_.end() ? ResultOf(pool_.state(), transplant) : staged->second.outcome;
      if (result == Outcome::kFailure) {
        // A chain may yet fail before this arc, or go ahead up to it.
        return pool_[id].is_chain() && !suspects.empty() ? WhichArcFailed(id) : absl::OkStatus();
      }
      if (result == Outcome::kPending) suspects.push_back(transplant.arc);
    }
    if (suspects.size() == 1) return AddResult({id, suspects[0], Outcome::kFailure, {}, remark});
    if (!suspects.empty()) return WhichArcFailed(id);
    return Error(reason::kConflictingEntries, "probe ", ProbeLabel(id),
                 " is reported as a failure, and all its arcs as passed");
  }

  // For a probe that has ended.
  absl::Status CheckRepeats(const Verdict& verdict) const {
    const Outcome known = pool_.OutcomeOf(verdict.probe);
    const std::optional<CallOff>& call_off = pool_[verdict.probe].call_off;
    const bool is_alike = known == verdict.outcome ||
                          (known == Outcome::kPassed && verdict.outcome == Outcome::kSuccess) ||
                          (known == Outcome::kPartial && verdict.outcome == Outcome::kFailure);
    if (is_alike && (!call_off || call_off->absent == verdict.absent)) return absl::OkStatus();
    return Error(reason::kOutcomeDiffers, "probe ", ProbeLabel(verdict.probe),
                 " already has the outcome ", OutcomeName(known),
                 is_alike ? ", with others absent" : "", "; if that is wrong, correct it");
  }

  const Pool& pool_;
  std::map<ArcId, Verdict> results_;
  std::map<ProbeId, Verdict> wholes_;
};

}  // namespace

Verdict Pool::Recorded(const Verdict& verdict) const {
  Verdict known{verdict.probe, verdict.arc};
  known.outcome = verdict.arc
                      ? ResultOf(state_, TransplantIn(state_.probes[verdict.probe], *verdict.arc))
                      : OutcomeOf(verdict.probe);
  if (IsCallOff(known.outcome)) known.absent = state_.probes[verdict.probe].call_off->absent;
  return known;
}

absl::StatusOr<std::vector<Verdict>> Pool::UnrecordedReports(
    std::span<const std::optional<Verdict>> reports) const {
  Batch batch(*this);
  // Arcs go first, since they can tell which arc a probe's failure is down to.
  for (const bool about_arcs : {true, false}) {
    for (size_t i = 0; i < reports.size(); ++i) {
      if (reports[i] && reports[i]->arc.has_value() == about_arcs) {
        RETURN_IF_ERROR(At("reports", i, batch.Add(*reports[i])));
      }
    }
  }
  return batch.news();
}

absl::Status WhichArcFailed(ProbeId probe) {
  return Error(reason::kArcUnnamed, "say which arc of probe ", ProbeLabel(probe),
               " failed, so that it is not offered again and the others can be");
}

}  // namespace matchprobe::exchange
