// Finds what a request refers to within a pool.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/pairing/pool.h"

namespace matchprobe::server {

// Checks that the pool has had the round with this number, and returns the number.
absl::StatusOr<int> FindRound(const pairing::Pool& pool, const std::string& number);

// Narrows a list to one participant's pairs or probes.
struct MemberFilter {
  std::optional<ParticipantId> member;  // None lets all pass.

  bool Passes(const pairing::Pair& pair) const {
    return !member || member == pair.members[0] || member == pair.members[1];
  }
};
absl::StatusOr<MemberFilter> FindMemberFilter(const pairing::Pool& pool,
                                              const std::string& participant_id);

}  // namespace matchprobe::server
