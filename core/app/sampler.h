// Finds candidates for a user among those whom the rules alone allow, without listing all pairs.
//
// Users are sorted into shelves by group, gender, whom they seek and age. A search walks, in a
// random order, the shelves that could hold a candidate, until it has enough or has seen them all.
// So it misses nobody's only candidate, and most often costs little more than what it finds.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/app/pool.h"
#include "core/random.h"

namespace matchprobe::app {

// Thread-safe.
class Sampler {
 public:
  // Among these users. The pool must outlive it.
  Sampler(const Pool& pool, std::vector<ParticipantId> users);

  // Up to `most` of them whom `user` may meet, and of whose pair the pool knows nothing yet.
  std::vector<ParticipantId> Draw(ParticipantId user, size_t most, Rng rng) const;

  // The same among all who take part in the round, for one search. It saves the sorting.
  static std::vector<ParticipantId> DrawOnce(const Pool& pool, int round, ParticipantId user,
                                             size_t most, Rng rng);

 private:
  struct Shelf {
    dating::Criteria widest;  // Seeks every age that one of its users does.
    std::span<const ParticipantId> users;
  };

  const Pool& pool_;
  std::vector<ParticipantId> users_;  // By shelf.
  std::vector<Shelf> shelves_;        // By group.
};

}  // namespace matchprobe::app
