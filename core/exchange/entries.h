// Checks an operator's entry, and lays the fields that it sets over a recipient or an arc.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/changes.h"

namespace matchprobe::exchange {

absl::StatusOr<Recipient> Overlay(Recipient recipient, const RecipientEntry& entry);
absl::StatusOr<Arc> Overlay(Arc arc, const ArcEntry& entry);
// All but their id and recipient.
absl::StatusOr<Donor> Overlay(Donor donor, const DonorEntry& entry);

// For a second entry about the same recipient, donor or arc.
absl::Status Repeated(std::string_view id);
absl::Status Repeated(ArcKey key);

absl::Status NoProbability(ArcKey key);

absl::Status CheckNote(std::string_view note);

}  // namespace matchprobe::exchange
