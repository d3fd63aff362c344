// A pairing pool's pairs.

#include <algorithm>
#include <set>

#include "server/kinds/pairing/messages.h"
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
    NameMembers(pool_, pool_[id].members, message);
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

List<v1::PairEntry> PairingPool::GetListedPairs() const {
  List<v1::PairEntry> entries;
  for (const pairing::Pair& pair : pool_.state().pairs) {
    v1::PairEntry& entry = *entries.Add();
    NameMembers(pool_, pair.members, entry);
    entry.set_probability(pair.probability);
    entry.set_weight(pair.weight);
  }
  return entries;
}

List<v1::PairKey> PairingPool::GetKeptApart() const {
  List<v1::PairKey> keys;
  for (const pairing::Pair& pair : pool_.state().pairs) {
    if (pair.blocked) NameMembers(pool_, pair.members, *keys.Add());
  }
  return keys;
}

}  // namespace matchprobe::server
