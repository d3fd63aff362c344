// The guests of a dating pool, as the command line gives them.
#pragma once

#include <optional>
#include <string>

#include "client/cli/options/command.h"
#include "client/cli/session.h"

namespace matchprobe::cli {

// The facts that only a guest has.
Parameters GuestOptions();
// Gives the entry a profile, if any of those was given.
absl::Status ReadProfile(const Arguments& arguments, v1::ParticipantEntry& entry);

// A guest list for a pool that is on the server.
absl::StatusOr<List<v1::ParticipantEntry>> ReadGuests(Session& session,
                                                      const std::string& pool_name,
                                                      const std::string& path);

// The options that name earlier pools on the server.
Parameters CarryOverOptions();
// Adds to the contents of a new pool what those pools pass on.
absl::Status CarryOver(const Session& session, v1::DatingContents& contents);

// Tells the user what the server finds amiss with a dating pool's guests.
void NoticeReview(const Session& session, const std::string& pool_name);

}  // namespace matchprobe::cli
