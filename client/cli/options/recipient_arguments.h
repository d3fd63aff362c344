// The recipients of an exchange pool as `participant add` and `participant update` give them.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

inline constexpr Parameter kNewcomers = Option(
    "--file", "FILE",
    "In an exchange: new recipients, donors and arcs, in any format that 'pool create' takes");

// The facts that only a recipient has.
Parameters RecipientOptions();
absl::StatusOr<v1::RecipientEntry> ReadRecipient(const Session& session,
                                                 const v1::ParticipantEntry& who);

absl::StatusOr<v1::ExchangeContents> ReadNewcomers(Session& session);

inline constexpr Parameter kBlood = Option("--blood", "GROUP", "Their blood group: O, A, B or AB");
absl::StatusOr<v1::BloodGroup> ReadBlood(const Arguments& arguments);

// The list that this option gives.
absl::StatusOr<v1::Antigens> ReadAntigens(const Session& session, const Parameter& option);

bool HasTyping(const v1::ExchangeContents& contents);
// Says where missing typing keeps the screen from giving arcs.
void NoticeTyping(const Session& session, const std::string& pool_name);

}  // namespace matchprobe::cli
