// Turns prices into a round. It first follows the LP's solution as far as views allow. Then each
// user who has views left takes their best of what remains, so that everyone with a candidate gets
// theirs.
#pragma once

#include <functional>
#include <vector>

#include "core/app/prices.h"
#include "core/random.h"

namespace matchprobe::app {

// What a spare view of one of the pair's users gains. `other_has_room` says whether the other could
// still see them in this round.
using Gain = std::function<double(const Prospect& prospect, size_t viewer, bool other_has_room)>;

class Selection {
 public:
  // `pair_room` is how many pairs each user may begin. The position must outlive it.
  Selection(const Position& position, IdVector<ParticipantId, int> pair_room);

  void FollowPrices(Horizon horizon, const Prices& prices, uint64_t seed);
  void Fill(const Gain& gain);

  // By viewer, and each one's most valuable first.
  std::vector<Showing> views() const;
  // Of the pairs that get a view, should each go on to get all that it needs.
  double expected_weight() const;

 private:
  // One user's side of a pair.
  struct End {
    uint32_t prospect;
    uint8_t member;
  };

  // The pair as it is with the views so far.
  Prospect Present(uint32_t prospect) const;
  bool MayShow(End end) const;
  void Show(End end);
  std::span<const End> EndsOf(ParticipantId user) const;

  const Position& position_;
  IdVector<ParticipantId, int> views_left_;
  IdVector<ParticipantId, int> pair_room_;
  std::vector<std::array<bool, 2>> is_shown_;  // For each pair.
  std::vector<End> ends_;                      // Those that need a view, by user.
  std::vector<size_t> starts_;                 // Where each user's begin, and one more.
};

}  // namespace matchprobe::app
