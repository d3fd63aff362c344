#include "core/settings.h"

#include <charconv>
#include <cmath>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe {
namespace {

// Every digit that matters, so that 1.0000001 is not refused as "1".
std::string Exactly(double value) {
  std::string text(32, '\0');
  text.resize(std::to_chars(text.data(), text.data() + text.size(), value).ptr - text.data());
  return text;
}

}  // namespace

absl::Status CheckSettings(const Settings& settings) {
  if (const double gap = settings.lp_gap.value_or(0); !(gap >= 0 && gap <= 1)) {
    return At("pairing.lp_gap",
              Error(reason::kInvalidValue, "the gap must be from 0 to 1, not ", gap));
  }
  if (const int most = settings.max_sit_outs.value_or(0); most < 0) {
    return At("pairing.max_sit_outs",
              Error(reason::kInvalidValue, "it must be 0 or more, not ", most));
  }
  RETURN_IF_ERROR(At("max_rounds", CheckLimit(settings.max_rounds)));
  RETURN_IF_ERROR(At("max_probes_per_round", CheckLimit(settings.max_probes_per_round)));
  RETURN_IF_ERROR(At("default_patience", CheckPatience(settings.default_patience)));
  if (settings.alpha && !(*settings.alpha >= 1 && std::isfinite(*settings.alpha))) {
    return At("alpha", Error(reason::kInvalidValue, "alpha must be a number from 1 up, not ",
                             Exactly(*settings.alpha)));
  }
  return absl::OkStatus();
}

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
