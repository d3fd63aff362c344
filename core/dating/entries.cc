#include "core/dating/entries.h"

#include <cmath>

#include "core/pairing/entries.h"
#include "status/macros.h"

namespace matchprobe::dating {
namespace {

absl::Status CheckEvidence(const EvidenceEntry& entry) {
  constexpr double kMostPrecision = 1e6;
  constexpr double kFarthestTrait = 100;
  RETURN_IF_ERROR(At("participant_id", CheckId(entry.guest)));
  RETURN_IF_ERROR(At("source", CheckId(entry.source)));
  for (const learning::Trait trait : {learning::kKeen, learning::kLiked}) {
    const double precision = entry.evidence.precision[trait];
    if (precision >= 0 && precision <= kMostPrecision &&
        std::abs(entry.evidence.shift[trait]) <= kFarthestTrait * (1 + precision)) {
      continue;
    }
    return Error(reason::kInvalidValue,
                 "this evidence is not valid; send it just as CarryOver returned it");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::optional<std::array<double, 2>>> YesChancesIn(const PairEntry& entry) {
  RETURN_IF_ERROR(Check(entry));
  if (!entry.a_probability && !entry.b_probability) {
    if (!entry.probability) return std::nullopt;
    return std::array{std::sqrt(*entry.probability), std::sqrt(*entry.probability)};
  }
  if (entry.probability) {
    return Invalid(entry, "probability",
                   "give the chance of a match or that of each side's yes, not both");
  }
  for (const auto& [field, chance] :
       {std::pair{"a_probability", entry.a_probability}, {"b_probability", entry.b_probability}}) {
    if (!chance)
      return Invalid(entry, field, "the other side has a chance of a yes, so this one needs one");
    if (const absl::Status status = CheckProbability(*chance); !status.ok())
      return Invalid(entry, field, status.message());
  }
  return std::array{*entry.a_probability, *entry.b_probability};
}

absl::Status PairExists(PairKey key) {
  return Error(reason::kPairExists, "the pair ", Quote(key.a), " and ", Quote(key.b),
               " is in the pool already with other values; update it instead");
}

absl::Status PairListedTwice(PairKey key) {
  return Error(reason::kConflictingEntries, "the pair ", Quote(key.a), " and ", Quote(key.b),
               " is listed twice with different values; keep one");
}

absl::Status CheckEarlier(const Contents& contents) {
  for (size_t i = 0; i < contents.earlier_meetings.size(); ++i)
    RETURN_IF_ERROR(At("earlier_meetings", i, pairing::Check({contents.earlier_meetings[i]})));
  for (size_t i = 0; i < contents.earlier_evidence.size(); ++i)
    RETURN_IF_ERROR(At("earlier_evidence", i, CheckEvidence(contents.earlier_evidence[i])));
  return absl::OkStatus();
}

}  // namespace matchprobe::dating
