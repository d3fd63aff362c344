// The rules for outcomes and their correction.

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"
#include "core/packing/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::packing {
namespace {

absl::StatusOr<ProbeId> FindTarget(const Pool& pool, const Report& report) {
  if (report.probe) {
    ASSIGN_OR_RETURN(const ProbeId probe, FindProbe(*report.probe, pool.state().probes.size()));
    const std::string& item = pool[pool[probe].item].id;
    if (report.item.value_or(item) == item) return probe;
    return Error(reason::kConflictingEntries, "probe ", ProbeLabel(probe), " is of item ",
                 Quote(item), ", not ", Quote(*report.item));
  }
  if (!report.item) return Error(reason::kInvalidValue, "name the probe or the item");
  ASSIGN_OR_RETURN(const ItemId item, pool.FindItem(*report.item));
  if (const std::optional<ProbeId> probe = pool.ProbeOf(item)) return *probe;
  return Error(reason::kProbeNotFound, "item ", Quote(*report.item), " has never started");
}

std::optional<ResultId> Named(const Item& item, std::string_view name) {
  for (const ResultId id : item.results.ids()) {
    if (item.results[id].id == name) return id;
  }
  return std::nullopt;
}

std::string ListResults(const Item& item) {
  constexpr size_t kMostListed = 10;
  const size_t count = std::min(item.results.size(), kMostListed);
  const auto add_name = [](std::string* text, const Result& result) { *text += Quote(result.id); };
  return absl::StrJoin(item.results.begin(), item.results.begin() + count, ", ", add_name) +
         (count < item.results.size() ? ", ..." : "");
}

absl::StatusOr<Ending> FindEnding(const Item& item, const Report& report) {
  const bool is_open = report.outcome == Outcome::kPending;
  if (!report.result && (is_open || IsCallOff(report.outcome))) {
    if (report.outcome != Outcome::kNoShow || item.is_group) return Ending{report.outcome};
    return Error(reason::kInvalidValue, "only a group has no-shows; cancel item ", Quote(item.id),
                 " instead");
  }
  const std::optional<ResultId> result =
      Named(item, report.result.value_or(OutcomeName(report.outcome)));
  if (!result) {
    return Error(reason::kInvalidValue, Quote(report.result.value_or(OutcomeName(report.outcome))),
                 " does not name one outcome of item ", Quote(item.id), "; choose one of ",
                 ListResults(item));
  }
  const Outcome outcome = item.OutcomeOf(*result);
  if (!report.result || is_open || outcome == report.outcome) return Ending{outcome, result};
  return Error(reason::kConflictingEntries, Quote(*report.result), " counts as ",
               OutcomeName(outcome), ", not as ", OutcomeName(report.outcome));
}

absl::StatusOr<std::vector<ResourceId>> FindAbsent(const Pool& pool, const Item& group,
                                                   const Report& report) {
  RETURN_IF_ERROR(CheckAbsence(report.outcome, report.absent.size()));
  std::set<ResourceId> absent;
  for (const std::string_view name : report.absent) {
    const absl::StatusOr<ResourceId> id = pool.FindResource(name);
    if (!id.ok() || !std::ranges::binary_search(group.results[kMatch].uses, *id)) {
      return Error(reason::kInvalidValue, Quote(name), " is not a member of ", Quote(group.id));
    }
    absent.insert(*id);
  }
  return std::vector(absent.begin(), absent.end());
}

// The latest probe but `except` that holds a unit of the resource, or that tried its patience.
std::optional<ProbeId> LatestRival(const Pool& pool, ProbeId except, ResourceId resource,
                                   bool for_patience) {
  std::optional<ProbeId> latest;
  for (const ProbeId id : pool.state().probes.ids()) {
    const Probe& probe = pool[id];
    const Item& item = pool[probe.item];
    if (id == except || probe.ending.outcome == Outcome::kCancelled ||
        !std::ranges::binary_search(pool.FootprintOf(probe.item).uses, resource, {},
                                    &Footprint::Use::resource)) {
      continue;
    }
    if (for_patience ? item.is_group : CostOf(item, probe.ending, resource).units.total() > 0) {
      latest = id;
    }
  }
  return latest;
}

absl::Status Conflict(std::optional<ProbeId> other, const std::string& cause) {
  if (!other) return Error(reason::kCorrectionConflicts, cause, "; raise it first");
  const std::string label = ProbeLabel(*other);
  return Error(reason::kCorrectionConflicts, "the correction conflicts with probe ", label, ": ",
               cause, "; if probe ", label, " did not take place, correct it to cancelled first");
}

absl::Status CheckCorrection(const Pool& pool, const Verdict& verdict) {
  const Probe& probe = pool[verdict.probe];
  const Item& item = pool[probe.item];
  const ProbeId other = *pool.ProbeOf(probe.item);
  if (other != verdict.probe && !IsCallOff(pool.OutcomeOf(other)) &&
      !IsCallOff(verdict.ending.outcome)) {
    return Conflict(other, "item " + Quote(item.id) + " would have started twice");
  }
  for (const auto& [id, chance] : pool.FootprintOf(probe.item).uses) {
    const Usage& usage = pool.UsageOf(id);
    const Usage before = CostOf(item, probe.ending, id);
    const Usage after = CostOf(item, verdict.ending, id);
    if (after.units.total() > before.units.total() && pool.UnitsLeft(id) == usage.units.reserved) {
      return Conflict(LatestRival(pool, verdict.probe, id, /*for_patience=*/false),
                      Quote(pool[id].id) + " would be over its capacity");
    }
    const std::optional<int> patience = pool.PatienceLeft(id);
    if (after.patience.total() > before.patience.total() && patience &&
        *patience <= usage.patience.reserved) {
      // Patience may have been lowered since, so it counts only against a later probe, or against
      // this one if it is said to have taken place after all.
      const std::optional<ProbeId> rival =
          LatestRival(pool, verdict.probe, id, /*for_patience=*/true);
      if (rival > verdict.probe || probe.ending.outcome == Outcome::kCancelled) {
        return Conflict(rival, Quote(pool[id].id) + " would have had no patience left");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Verdict> Pool::Resolve(const Report& report) const {
  ASSIGN_OR_RETURN(const ProbeId probe, FindTarget(*this, report));
  const Item& item = state_.items[state_.probes[probe].item];
  ASSIGN_OR_RETURN(Ending ending,
                   At(report.result ? "item_outcome" : "outcome", FindEnding(item, report)));
  ASSIGN_OR_RETURN(ending.absent, At("absent", FindAbsent(*this, item, report)));
  return Verdict{probe, std::move(ending)};
}

std::string Pool::NameOutcome(ProbeId id) const {
  const Probe& probe = state_.probes[id];
  const std::optional<ResultId> result = probe.ending.result;
  return result ? Quote(state_.items[probe.item].results[*result].id) : OutcomeName(OutcomeOf(id));
}

bool Pool::IsNotPending(const Report& report) const {
  if (report.probe) {
    const absl::StatusOr<ProbeId> probe = FindProbe(*report.probe, state_.probes.size());
    return probe.ok() && OutcomeOf(*probe) != Outcome::kPending;
  }
  const absl::StatusOr<ItemId> item = FindItem(report.item.value_or(""));
  return item.ok() && StatusOf(*item) != ItemStatus::kPending;
}

absl::StatusOr<Effect> Pool::Record(std::span<const Verdict> reports) {
  const std::vector<std::optional<Verdict>> all(reports.begin(), reports.end());
  ASSIGN_OR_RETURN(const std::vector<Verdict> news, UnrecordedReports(all));
  for (const Verdict& verdict : news) {
    End(verdict);
    if (IsCallOff(verdict.ending.outcome)) state_.guarantee.reset();
  }
  return news.empty() ? Effect::kNone : Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Correct(const Verdict& verdict) {
  if (verdict.ending == state_.probes[verdict.probe].ending) return Effect::kNone;
  if (OutcomeOf(verdict.probe) == Outcome::kPending) {
    return Error(reason::kNothingToCorrect, "probe ", ProbeLabel(verdict.probe),
                 " has no outcome yet; report one instead");
  }
  RETURN_IF_ERROR(CheckCorrection(*this, verdict));
  End(verdict);
  state_.guarantee.reset();
  return Effect::kChanged;
}

void Pool::End(const Verdict& verdict) {
  Book(verdict.probe, -1);
  state_.probes[verdict.probe].ending = verdict.ending;
  Book(verdict.probe, +1);
}

}  // namespace matchprobe::packing
