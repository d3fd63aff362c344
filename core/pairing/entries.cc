#include "core/pairing/entries.h"

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {

absl::Status Invalid(const PairEntry& entry, const char* field, absl::string_view cause) {
  return At(field, Error(reason::kInvalidValue, cause, ", for ", Quote(entry.key.a), " and ",
                         Quote(entry.key.b)));
}

absl::Status Check(const PairEntry& entry) {
  RETURN_IF_ERROR(At("a", CheckId(entry.key.a)));
  RETURN_IF_ERROR(At("b", CheckId(entry.key.b)));
  if (entry.key.a == entry.key.b) {
    return Error(reason::kInvalidValue, Quote(entry.key.a), " cannot be paired with themselves");
  }
  if (const absl::Status status = CheckProbability(entry.probability.value_or(0)); !status.ok()) {
    return Invalid(entry, "probability", status.message());
  }
  if (const absl::Status status = CheckWeight(entry.weight.value_or(0)); !status.ok()) {
    return Invalid(entry, "weight", status.message());
  }
  return absl::OkStatus();
}

std::string Values(const Pair& pair) {
  return absl::StrCat("probability ", pair.probability, " and weight ", pair.weight);
}

absl::Status ListedTwice(PairKey key, const Pair& first, const Pair& second) {
  return Error(reason::kConflictingEntries, "the pair ", Quote(key.a), " and ", Quote(key.b),
               " is listed twice with different values: first with ", Values(first), ", here with ",
               Values(second), "; keep one");
}

}  // namespace matchprobe::pairing
