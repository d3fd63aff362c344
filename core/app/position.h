// What is left to decide before one round of an app: the pairs that could still become a match, and
// the views that each user has to spend on them.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/app/pool.h"
#include "core/stop_token.h"

namespace matchprobe::app {

// Each array has an entry for each of the two users.
struct Prospect {
  bool has_begun() const { return !needs_view[0] || !needs_view[1]; }

  Members users{};
  std::array<float, 2> yes_chances{};  // That they answer, and say yes. 1 if they have.
  std::array<bool, 2> needs_view{};
  float value = 0;  // What it is expected to win if both see each other.
};

struct Position {
  std::vector<Prospect> prospects;
  IdVector<ParticipantId, int> views;  // A round. 0 for those who take no part.
  bool is_sample = false;              // It lacks some pairs that the rules allow.
};

// The chances behind a position.
struct Beliefs {
  const learning::Model& model;
  std::span<const float> answer_chances;
};

// Before the next round. `seed` decides which pairs are drawn, where the rules allow too many.
Position NextPosition(const Pool& pool, const Beliefs& beliefs, uint64_t seed,
                      const StopToken& stop);

// For a bound: without the absences and lapses that the next round would bring.
// If it is only a sample, it has no prospects, since they would bound nothing.
Position WidestPosition(const Pool& pool, const Beliefs& beliefs, const StopToken& stop);

// Those that need a view of this user in the present round, by its forecast. The user is first.
std::vector<Prospect> ProspectsOf(const Pool& pool, ParticipantId user, uint64_t seed);

// What a user's next match counts, where their first counts 1.
double NextMatchWorth(const Pool& pool, ParticipantId user);

// How many more pairs may begin before they could take the user past the limit on matches.
int RoomForPairs(const Pool& pool, ParticipantId user, bool in_next_round);

}  // namespace matchprobe::app
