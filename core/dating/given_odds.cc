#include "core/dating/given_odds.h"

namespace matchprobe::dating {

GivenOdds::GivenOdds(const State& state)
    : pairs(state.pairs.size()),
      means{.guests = IdVector<ParticipantId, MeanOdds::OfGuest>(state.guests.size())} {
  for (const PairId id : state.pairs.ids()) {
    const Pair& pair = state.pairs[id];
    if (!pair.yes_chances) continue;
    for (const size_t member : {0, 1}) {
      const double odds = AsOdds((*pair.yes_chances)[member]);
      pairs[id][member] = odds;
      means.Book(pair.members[member], pair.members[1 - member], odds, +1);
    }
  }
}

}  // namespace matchprobe::dating
