#include "server/api/lookup.h"

#include "absl/strings/numbers.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

absl::StatusOr<int> FindRound(const pairing::Pool& pool, const std::string& number) {
  int round = 0;
  if (absl::SimpleAtoi(number, &round) && round >= 1 && round <= pool.round_count()) return round;
  return Error(reason::kRoundNotFound, "there is no round ", Quote(number), "; the pool has had ",
               pool.round_count());
}

absl::StatusOr<MemberFilter> FindMemberFilter(const pairing::Pool& pool,
                                              const std::string& participant_id) {
  MemberFilter filter;
  if (participant_id.empty()) return filter;
  ASSIGN_OR_RETURN(filter.member, At("participant_id", pool.FindParticipant(participant_id)));
  return filter;
}

}  // namespace matchprobe::server
