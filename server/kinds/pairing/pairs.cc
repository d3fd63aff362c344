// A pairing pool's pairs.

#include <algorithm>
#include <set>

#include "server/kinds/pairing/pool.h"

namespace matchprobe::server {

using pairing::PairId;

absl::Status PairingPool::ListPairs(const v1::ListPairsRequest& request, const Page& page,
                                    v1::ListPairsResponse& reply) const {
  std::optional<ParticipantId> member;
  if (!request.participant_id().empty()) {
    ASSIGN_OR_RETURN(member, At("participant_id", FindParticipant(request.participant_id())));
  }
  const auto is_wanted = [&](PairId id) {
    return !member || std::ranges::count(pool_[id].members, *member) > 0;
  };
  const auto describe = [&](PairId id) {
    v1::Pair message;
    message.set_a(pool_[pool_[id].members[0]].id);
    message.set_b(pool_[pool_[id].members[1]].id);
    message.set_probability(pool_[id].probability);
    message.set_weight(pool_[id].weight);
    message.set_state(
        InSameOrder<pairing::PairStatus::kMatched, v1::PairState_MAX>(pool_.StatusOf(id)));
    return message;
  };
  reply.set_next_page_token(
      page.Fill(*reply.mutable_pairs(), pool_.state().pairs.ids(), is_wanted, describe));
  return absl::OkStatus();
}

List<std::string> PairingPool::PendingProbesOf(const List<v1::PairKey>& pairs) const {
  std::set<ProbeId> pending;
  for (const v1::PairKey& key : pairs) {
    const PairId pair = pool_.FindPair({key.a(), key.b()}).value();
    const std::optional<ProbeId> probe = pool_.Engagement(pool_[pair].members[0]);
    if (probe && pool_.StatusOf(pair) == pairing::PairStatus::kPending) pending.insert(*probe);
  }
  return LabelsOf(pending);
}

}  // namespace matchprobe::server
