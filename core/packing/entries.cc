#include "core/packing/entries.h"

#include <cmath>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "absl/strings/str_format.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::packing {
namespace {

// Admits three outcomes of 0.333333.
constexpr double kSumTolerance = 2e-6;

// `list` is the entry's name for what it uses.
absl::StatusOr<Result> MakeResult(const OutcomeEntry& entry, const char* list,
                                  const ResourceFinder& find) {
  RETURN_IF_ERROR(At("id", CheckId(entry.id)));
  for (const Outcome kept : {Outcome::kPending, Outcome::kNoShow, Outcome::kCancelled}) {
    if (entry.id != OutcomeName(kept)) continue;
    return At("id", Error(reason::kInvalidValue, Quote(entry.id),
                          " has a meaning of its own in a report; choose another name"));
  }
  if (!entry.probability) {
    return At("probability", Error(reason::kProbabilityMissing, "a probability is required"));
  }
  RETURN_IF_ERROR(At("probability", CheckProbability(*entry.probability)));
  RETURN_IF_ERROR(At("weight", CheckWeight(entry.weight)));
  std::set<ResourceId> uses;
  for (size_t i = 0; i < entry.uses.size(); ++i) {
    const absl::StatusOr<ResourceId> resource = find(entry.uses[i]);
    RETURN_IF_ERROR(At(list, i, resource.status()));
    if (!uses.insert(*resource).second) return At(list, i, Repeated(entry.uses[i]));
  }
  return Result{
      std::string(entry.id), *entry.probability, entry.weight, {uses.begin(), uses.end()}};
}

using Results = IdVector<ResultId, Result>;

absl::StatusOr<Results> ResultsOf(const GroupEntry& group, const ResourceFinder& find) {
  if (group.members.empty()) {
    return At("members", Error(reason::kInvalidValue, "a group needs a member"));
  }
  ASSIGN_OR_RETURN(
      const Result match,
      MakeResult({"success", group.probability, group.weight, group.members}, "members", find));
  return Results({{"failure", 1 - match.probability}, match});
}

absl::StatusOr<Results> ResultsOf(const ItemEntry& entry, const ResourceFinder& find) {
  if (entry.group.has_value() != entry.outcomes.empty()) {
    return Error(reason::kInvalidValue, "item ", Quote(entry.id),
                 " needs either outcomes or a group", entry.group ? ", not both" : "");
  }
  if (entry.group) return At("group", ResultsOf(*entry.group, find));

  std::map<std::string_view, Result> by_name;
  for (size_t i = 0; i < entry.outcomes.size(); ++i) {
    const OutcomeEntry& outcome = entry.outcomes[i];
    absl::StatusOr<Result> result = MakeResult(outcome, "uses", find);
    RETURN_IF_ERROR(At("outcomes", i, result.status()));
    if (!by_name.emplace(outcome.id, *std::move(result)).second) {
      return At("outcomes", i, Repeated(outcome.id));
    }
  }
  Results results;
  double sum = 0;
  for (auto& [name, result] : by_name) {
    sum += result.probability;
    results.Add(std::move(result));
  }
  if (std::abs(sum - 1) <= kSumTolerance) return results;
  return At("outcomes", Error(reason::kInvalidValue, "the probabilities of item ", Quote(entry.id),
                              " add up to ", absl::StrFormat("%.9g", sum), ", not 1"));
}

}  // namespace

absl::StatusOr<Resource> Overlay(Resource resource, const ResourceEntry& entry) {
  RETURN_IF_ERROR(CheckEntry({entry.id, entry.patience}));
  resource.id = entry.id;
  resource.capacity = entry.capacity.value_or(resource.capacity);
  if (entry.patience || entry.clear_patience) resource.patience = entry.patience;
  if (resource.capacity >= 0) return resource;
  return At("capacity", Error(reason::kInvalidValue, "capacity must be 0 or more, not ",
                              resource.capacity, ", for ", Quote(entry.id)));
}

absl::StatusOr<Item> MakeItem(const ItemEntry& entry, const ResourceFinder& find) {
  RETURN_IF_ERROR(At("id", CheckId(entry.id)));
  ASSIGN_OR_RETURN(Results results, ResultsOf(entry, find));
  return Item{.id = std::string(entry.id),
              .is_group = entry.group.has_value(),
              .results = std::move(results),
              .blocked = entry.blocked.value_or(false)};
}

absl::Status Repeated(std::string_view id) {
  return Error(reason::kConflictingEntries, Quote(id), " is listed twice; keep one");
}

}  // namespace matchprobe::packing
