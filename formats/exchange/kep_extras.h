// What a pool has that kep_solver's JSON has no key for. A person has it under "matchprobe" in
// their "properties", which kep_solver keeps and does not act on.
#pragma once

#include "formats/exchange/builder.h"
#include "formats/trees/json_tree.h"

namespace matchprobe::formats {

inline constexpr std::array kPropertiesKeys = {Key{.name = "properties", .matters = false}};

inline JsonValue ExtrasOf(const JsonValue& person) { return person["properties"]["matchprobe"]; }

absl::StatusOr<v1::RecipientEntry> ReadRecipientExtras(const JsonValue& recipient,
                                                       ExchangeBuilder& pool);
// All but their "blocked_transplants", which are like their "outgoing_transplants".
absl::StatusOr<v1::DonorEntry> ReadDonorExtras(const JsonValue& donor, ExchangeBuilder& pool);

}  // namespace matchprobe::formats
