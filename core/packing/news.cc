#include "core/packing/news.h"

#include <map>
#include <utility>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::packing {
namespace {

absl::Status Note(const Pool& pool, const Verdict& verdict, std::map<ProbeId, Ending>& news) {
  const auto& [id, ending] = verdict;
  if (ending.outcome == Outcome::kPending) {
    return Error(reason::kInvalidValue,
                 "pending cannot be reported; to take an outcome back, correct it");
  }
  const Ending& known = pool[id].ending;
  if (known == ending) return absl::OkStatus();
  if (known.outcome != Outcome::kPending) {
    const Item& item = pool[pool[id].item];
    return Error(reason::kOutcomeDiffers, "probe ", ProbeLabel(id), " already has the outcome ",
                 known.result ? Quote(item.results[*known.result].id) : OutcomeName(known.outcome),
                 known.absent.empty() || ending.absent.empty() ? "" : ", with others absent",
                 "; if that is wrong, correct it");
  }
  if (news.emplace(id, ending).first->second == ending) return absl::OkStatus();
  return Error(reason::kConflictingEntries, "probe ", ProbeLabel(id),
               " is listed twice with different outcomes; keep one");
}

}  // namespace

absl::StatusOr<std::vector<Verdict>> FindNews(const Pool& pool,
                                              std::span<const std::optional<Verdict>> reports) {
  std::map<ProbeId, Ending> news;
  for (size_t i = 0; i < reports.size(); ++i) {
    if (reports[i]) RETURN_IF_ERROR(At("reports", i, Note(pool, *reports[i], news)));
  }
  std::vector<Verdict> verdicts;
  verdicts.reserve(news.size());
  for (auto& [probe, ending] : news) verdicts.push_back({probe, std::move(ending)});
  return verdicts;
}

bool IsBesideThePoint(const Pool& pool, const Report& report) {
  if (report.probe) {
    const absl::StatusOr<ProbeId> probe = FindProbe(*report.probe, pool.state().probes.size());
    return probe.ok() && pool.OutcomeOf(*probe) != Outcome::kPending;
  }
  const absl::StatusOr<ItemId> item = pool.FindItem(report.item.value_or(""));
  return item.ok() && pool.StatusOf(*item) != ItemStatus::kPending;
}

}  // namespace matchprobe::packing
