#include "core/settings.h"

#include "status/reason.h"

namespace matchprobe {

absl::Status CheckId(std::string_view id) {
  if (id.empty()) return Error(reason::kInvalidValue, "the id is empty");
  if (id.size() > kMaxIdBytes) {
    return Error(reason::kInvalidValue, "the id ", Quote(id), " has ", id.size(),
                 " bytes; the limit is ", kMaxIdBytes);
  }
  return absl::OkStatus();
}

absl::Status CheckLimit(std::optional<int> limit) {
  if (!limit || *limit >= 1) return absl::OkStatus();
  return Error(reason::kInvalidValue, "a limit must be at least 1, not ", *limit,
               "; leave it unset for no limit");
}

absl::Status CheckPatience(std::optional<int> patience) {
  if (!patience || *patience >= 0) return absl::OkStatus();
  return Error(reason::kInvalidValue, "patience must be 0 or more, not ", *patience);
}

absl::Status CheckProbability(double probability) {
  if (probability >= 0 && probability <= 1) return absl::OkStatus();
  return Error(reason::kInvalidValue, "a probability must be from 0 to 1, not ",
               Exactly(probability));
}

absl::Status CheckWeight(double weight) {
  if (weight >= 0 && weight <= kMaxWeight) return absl::OkStatus();
  return Error(reason::kInvalidValue, "a weight must be from 0 to ", kMaxWeight, ", not ",
               Exactly(weight));
}

bool BearsOnSchedule(Settings before, const Settings& after) {
  before.continue_after_schedule = after.continue_after_schedule;
  return before != after;
}

}  // namespace matchprobe
