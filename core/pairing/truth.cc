#include "core/pairing/truth.h"

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

using Known = IdVector<PairId, std::optional<bool>>;

absl::Status Note(const Pool& pool, const Report& report, Known& known) {
  const auto* key = std::get_if<PairKey>(&report.target);
  if (key == nullptr)
    return Error(reason::kInvalidValue,
                 "real outcomes to replay must name each pair by a and b, not by a probe");
  RETURN_IF_ERROR(CheckIsTruth(report.outcome));
  const absl::StatusOr<PairId> pair = pool.FindPair(*key);
  if (!pair.ok()) return absl::OkStatus();
  const bool succeeds = report.outcome == Outcome::kSuccess;
  if (std::exchange(known[*pair], succeeds).value_or(succeeds) == succeeds) return absl::OkStatus();
  return Error(reason::kConflictingEntries, "the pair ", pool.Describe(*pair),
               " is listed twice with different outcomes; keep one");
}

}  // namespace

absl::StatusOr<Truth> ResolveTruth(const Pool& pool, std::span<const Report> reports) {
  Known known(pool.state().pairs.size());
  for (size_t i = 0; i < reports.size(); ++i)
    RETURN_IF_ERROR(At("reports", i, Note(pool, reports[i], known)));

  Truth truth;
  for (const PairId id : known.ids()) {
    const bool is_open = pool.IsInPlay(id) && pool[id].expected_weight() > 0;
    if (!known[id] && (is_open || pool.StatusOf(id) == PairStatus::kPending)) {
      return Error(reason::kInvalidValue, "the outcomes to replay have none for the pair ",
                   pool.Describe(id), ", and need one for every pair that could be probed");
    }
    truth.Add(known[id].value_or(false));
  }
  return truth;
}

}  // namespace matchprobe::pairing
