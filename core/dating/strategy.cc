#include "core/dating/strategy.h"

#include <algorithm>
#include <array>

#include "core/dating/estimates.h"
#include "core/dating/lookahead.h"
#include "core/named.h"

namespace matchprobe::dating {
namespace {

// Guests get places in a ring at random. With two sides, one moves on by a place in each round.
// With one, those meet whose places add up to the round's number, and an odd one out meets the
// guest in the middle.
absl::StatusOr<Scores> Rotation(const Turn& turn) {
  const Position& position = turn.position;
  const Pool& pool = position.pool;
  // The ring is of all who may meet, so that it stays the same as they do meet.
  const Pool unplayed(
      State{.rules = pool.rules(), .guests = pool.state().guests, .pairs = pool.state().pairs});
  const Position start = PositionAt(unplayed, position.model, 1, std::nullopt);
  struct Seat {
    int place = 0;
    int ring_size = 1;
    bool is_two_sided = false;
  };
  IdVector<ParticipantId, Seat> seats(pool.state().guests.size());
  for (Circle& circle : FindCircles(start.graph)) {
    const int ring_size =
        circle.is_two_sided() ? static_cast<int>(circle.sides[1].size()) : (circle.size() - 1) | 1;
    for (const int side : {0, 1}) {
      std::ranges::sort(circle.sides[side], {}, [&](VertexId v) {
        return DeriveSeed(turn.seed, pool[start.guests[v]].id);
      });
      int place = 0;
      for (const VertexId v : circle.sides[side]) {
        seats[start.guests[v]] = {side == 0 ? place : ring_size - place, ring_size,
                                  circle.is_two_sided()};
        ++place;
      }
    }
  }
  Scores scores;
  for (const EdgeId e : position.graph.edges().ids()) {
    const auto [a, b] = position.MembersOf(e);
    const int size = seats[a].ring_size;
    const auto [low, high] = std::minmax(seats[a].place, seats[b].place);
    const int due = !seats[a].is_two_sided && high == size ? 2 * low : low + high;
    const int wait = (due + size - (position.round - 1) % size) % size;
    scores.Add(1.0 / (1 + wait));
  }
  return scores;
}

constexpr std::array kStrategies = {
    Strategy{"lookahead",
             "The most expected worth; with one match a guest, it counts their later chances too.",
             Lookahead},
    Strategy{
        "max-weight", "The most expected worth in each round, with no thought for later ones.",
        [](const Turn& turn) { return absl::StatusOr<Scores>(ExpectedWorths(turn.position)); }},
    Strategy{"rotation", "Guests move on by one seat in each round, whatever the odds.", Rotation,
             /*uses_estimates=*/false},
};

}  // namespace

std::span<const Strategy> Strategies() { return kStrategies; }

absl::StatusOr<const Strategy*> FindStrategy(std::string_view name) {
  return FindNamed(kStrategies, name, "strategy for a pool with tables called");
}

}  // namespace matchprobe::dating
