// The recipients of an exchange pool as `participant add` and `participant update` give them.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

inline constexpr Parameter kNewcomers =
    Option("--file", "FILE", "For an exchange: recipients, donors and arcs, in any pool format");

// The facts that only a recipient has.
Parameters RecipientOptions();
absl::StatusOr<v1::RecipientEntry> ReadRecipient(const Arguments& arguments,
                                                 const v1::ParticipantEntry& who);

absl::StatusOr<v1::ExchangeContents> ReadNewcomers(Session& session);

inline constexpr Parameter kBlood = Option("--blood", "GROUP", "Their blood group: O, A, B or AB");
absl::StatusOr<v1::BloodGroup> ReadBlood(const Arguments& arguments);

}  // namespace matchprobe::cli
