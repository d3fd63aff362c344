// The rules for outcomes, their correction, and the end of a hold.

#include <algorithm>

#include "core/market/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::market {
namespace {

absl::Status CheckCanBeStated(Outcome outcome) {
  if (outcome != Outcome::kPartial && outcome != Outcome::kLapsed) return absl::OkStatus();
  return At("outcome", Error(reason::kInvalidValue, "an offer cannot be reported as ",
                             OutcomeName(outcome), "; use success, failure, no-show or cancelled"));
}

absl::Status CheckCanBeReported(const Pool& pool, const Verdict& report) {
  RETURN_IF_ERROR(CheckCanBeStated(report.outcome));
  RETURN_IF_ERROR(At("outcome", CheckNotPending(report.outcome)));
  if (pool.OutcomeOf(report.probe) != Outcome::kLapsed) return absl::OkStatus();
  return Error(reason::kOfferLapsed, pool.Describe(report.probe),
               " lapsed before it was answered; correct it, or let the buyer arrive with a new id");
}

// Why the verdict cannot stand beside another offer to the same buyer. Null if it can.
const char* Clash(const Pool& pool, const Verdict& verdict, ProbeId other) {
  const Outcome theirs = pool[other].outcome;
  if (verdict.outcome == Outcome::kCancelled || theirs == Outcome::kCancelled) return nullptr;
  if (verdict.outcome != Outcome::kFailure) {
    if (theirs == Outcome::kSuccess) return "the buyer has bought that";
    if (theirs == Outcome::kPending) return "the buyer holds that";
  }
  const bool is_same_item = pool[other].item == pool[verdict.probe].item;
  const bool is_declined = theirs == Outcome::kFailure ||
                           (verdict.outcome == Outcome::kFailure && other > verdict.probe);
  return is_same_item && is_declined ? "a declined item would have been offered twice" : nullptr;
}

}  // namespace

std::string Pool::Describe(ProbeId id) const {
  const Probe& offer = state_.offers[id];
  return absl::StrCat("offer ", ProbeLabel(id), " (", Quote(state_.items[offer.item].id), " to ",
                      Quote(state_.buyers[offer.buyer].id), ")");
}

absl::StatusOr<std::vector<Verdict>> Pool::UnrecordedReports(
    std::span<const std::optional<Verdict>> reports) const {
  for (size_t i = 0; i < reports.size(); ++i) {
    if (reports[i]) RETURN_IF_ERROR(At("reports", i, CheckCanBeReported(*this, *reports[i])));
  }
  return FirstVerdicts(*this, reports);
}

absl::StatusOr<Effect> Pool::Record(std::span<const Verdict> reports) {
  const std::vector<std::optional<Verdict>> all(reports.begin(), reports.end());
  ASSIGN_OR_RETURN(const std::vector<Verdict> news, UnrecordedReports(all));
  for (const auto& [probe, outcome] : news) SetOutcome(probe, outcome);
  return news.empty() ? Effect::kNone : Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Correct(const Verdict& verdict) {
  RETURN_IF_ERROR(CheckCanBeStated(verdict.outcome));
  const Outcome known = state_.offers[verdict.probe].outcome;
  if (known == verdict.outcome) return Effect::kNone;
  if (known == Outcome::kPending) {
    return Error(reason::kNothingToCorrect, Describe(verdict.probe),
                 " has no outcome yet; report one instead");
  }
  RETURN_IF_ERROR(CheckCorrection(verdict));
  SetOutcome(verdict.probe, verdict.outcome);
  ++state_.disturbances;
  return Effect::kChanged;
}

absl::Status Pool::CheckCorrection(const Verdict& verdict) const {
  const Probe& offer = state_.offers[verdict.probe];
  const auto refuse = [&](const auto&... cause) {
    return Error(reason::kCorrectionConflicts, Describe(verdict.probe), " cannot become ",
                 OutcomeName(verdict.outcome), ": ", cause...);
  };
  bool has_left = state_.buyers[offer.buyer].departure != Departure::kNone;
  for (const ProbeId other : OffersTo(offer.buyer)) {
    if (other == verdict.probe) continue;
    if (const char* const cause = Clash(*this, verdict, other)) {
      return refuse("it conflicts with ", Describe(other), ", as ", cause,
                    "; if that offer did not take place, correct it to cancelled first");
    }
    const Outcome theirs = state_.offers[other].outcome;
    has_left |= theirs == Outcome::kNoShow || theirs == Outcome::kLapsed;
  }
  const Item& item = state_.items[offer.item];
  if (verdict.outcome == Outcome::kPending) {
    if (has_left) return refuse("the buyer has left");
    if (item.withdrawn) return refuse("the item is withdrawn");
  }
  const bool takes_unit =
      offer.outcome != Outcome::kSuccess &&
      (verdict.outcome == Outcome::kPending || verdict.outcome == Outcome::kSuccess);
  if (takes_unit && units_[offer.item].sold + units_[offer.item].held == item.stock) {
    return refuse("the item has no unit free; restock it first");
  }
  return absl::OkStatus();
}

std::vector<ProbeId> Pool::PendingOffers() const {
  std::vector<ProbeId> pending;
  pending.reserve(holds_.size());
  for (const auto& [expiry, id] : holds_) pending.push_back(id);
  return pending;
}

std::vector<ProbeId> Pool::DueBy(Milliseconds time) const {
  std::vector<ProbeId> due;
  for (const auto& [expiry, id] : holds_) {
    if (expiry > time) break;
    if (state_.offers[id].expiry) due.push_back(id);
  }
  return due;
}

Effect Pool::Lapse(std::span<const ProbeId> offers) {
  Effect effect = Effect::kNone;
  for (const ProbeId id : offers) {
    if (state_.offers[id].outcome != Outcome::kPending) continue;
    SetOutcome(id, Outcome::kLapsed);
    effect = Effect::kChanged;
  }
  return effect;
}

void Pool::SetOutcome(ProbeId id, Outcome outcome) {
  Book(id, -1);
  state_.offers[id].outcome = outcome;
  Book(id, 1);
  Reprice(state_.offers[id].item);
  if (outcome != Outcome::kSuccess && outcome != Outcome::kFailure) ++state_.disturbances;
}

}  // namespace matchprobe::market
