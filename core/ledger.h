// What every kind of pool does alike with its probes' outcomes: it totals them, and it tells the
// reports that are new from those that repeat or contradict what it knows.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "absl/numeric/int128.h"
#include "core/outcome.h"
#include "core/probes.h"
#include "status/macros.h"

namespace matchprobe {

// `sign` is 1 to enter a probe, and -1 to take it out again.
class Totals {
 public:
  void BookPending(int sign) { pending_count_ += sign; }
  void BookWeight(double weight, int sign) {
    units_ += sign * absl::int128(weight * kUnitsPerWeight);
  }
  void BookMatch(double weight, int sign) {
    match_count_ += sign;
    BookWeight(weight, sign);
  }

  int pending_count() const { return pending_count_; }
  int match_count() const { return match_count_; }
  double matched_weight() const { return static_cast<double>(units_) / kUnitsPerWeight; }

 private:
  // Leaves room for 2^27 matches of the largest weight.
  static constexpr double kUnitsPerWeight = 0x1p60;

  int pending_count_ = 0;
  int match_count_ = 0;
  // In fixed point, so that neither the order of outcomes nor a correction leaves a trace.
  absl::int128 units_ = 0;
};

inline absl::Status CheckNotPending(Outcome reported) {
  if (reported != Outcome::kPending) return absl::OkStatus();
  return Error(reason::kInvalidValue,
               "pending cannot be reported; to take an outcome back, correct it");
}

// For the kinds in which one verdict ends one probe: the verdicts that end a pending probe, in
// order of probe. Reports that are none are passed over. An error, if a report contradicts the pool
// or the batch, names it as an entry of `reports`.
template <typename Pool, typename Verdict>
absl::StatusOr<std::vector<Verdict>> FirstVerdicts(
    const Pool& pool, std::span<const std::optional<Verdict>> reports) {
  std::map<ProbeId, Verdict> firsts;
  const auto add = [&](const Verdict& verdict) -> absl::Status {
    RETURN_IF_ERROR(CheckNotPending(OutcomeIn(verdict)));
    const Verdict known = pool.Recorded(verdict);
    if (known == verdict) return absl::OkStatus();
    if (const Outcome outcome = OutcomeIn(known); outcome != Outcome::kPending) {
      const bool is_alike = outcome == OutcomeIn(verdict) && outcome == Outcome::kNoShow;
      return Error(reason::kOutcomeDiffers, pool.Describe(verdict.probe),
                   " already has the outcome ", pool.NameOutcome(verdict.probe),
                   is_alike ? ", with others absent" : "", "; if that is wrong, correct it");
    }
    if (firsts.emplace(verdict.probe, verdict).first->second == verdict) return absl::OkStatus();
    return Error(reason::kConflictingEntries, pool.Describe(verdict.probe),
                 " is listed twice with different outcomes; keep one");
  };
  for (size_t i = 0; i < reports.size(); ++i) {
    if (reports[i]) RETURN_IF_ERROR(At("reports", i, add(*reports[i])));
  }
  std::vector<Verdict> verdicts;
  verdicts.reserve(firsts.size());
  for (auto& [probe, verdict] : firsts) verdicts.push_back(std::move(verdict));
  return verdicts;
}

}  // namespace matchprobe
