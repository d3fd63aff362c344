// The options that only an exchange pool has.
#pragma once

#include "client/cli/options/pool_options.h"

namespace matchprobe::cli {

inline constexpr Parameter kRequire =
    RepeatedOption("--require", "ID", "A recipient who must be offered an exchange");

Parameters ExchangeOptions();

// Leaves `changes` alone unless one of those is given.
absl::Status ReadExchangeSettings(Session& session, SettingChanges& changes);

// Marks those whom --require names. One who is not on the list is an error, unless `may_add`.
absl::Status MarkRequired(const Arguments& arguments, bool may_add,
                          List<v1::RecipientEntry>& recipients);

}  // namespace matchprobe::cli
