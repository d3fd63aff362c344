// Sees to it that everyone meets everyone they may, wherever the rounds and tables suffice.
//
// That is to colour the pairs with rounds. With two sides it stays possible as long as each full
// round seats everyone who has a partner for every round left (Konig). With one side no such rule
// holds, so the pool keeps a timetable as proof. A round is accepted if the timetable can be mended
// to do without it, and is otherwise taken from the timetable. The first timetable is the round
// robin, which makes this exact when all may meet.
#pragma once

#include <optional>
#include <vector>

#include "core/dating/position.h"
#include "core/pairing/components.h"
#include "core/random.h"
#include "core/stop_token.h"

namespace matchprobe::dating {

class FullMeeting {
 public:
  // The position must outlive it.
  explicit FullMeeting(const Position& position);

  // Those who cannot afford to sit this round out.
  IdVector<VertexId, bool> MustMeetNow() const;
  // Changes `round` where it would leave no way to finish, to the best by `weights` that does.
  // Returns the timetable for the rounds after it, if they need one.
  std::optional<Timetable> KeepPossible(std::vector<EdgeId>& round, const Scores& weights, Rng& rng,
                                        const StopToken& stop) const;

 private:
  // Pairs that might all meet, whatever the others do, in so many rounds.
  struct Part {
    pairing::Subgraph pairs;
    std::vector<VertexId> guests;  // For each of its vertices.
    int rounds;
  };

  std::optional<int> RoundsFor(const std::vector<VertexId>& guests) const;
  // Some of the part's edges by round: the pool's timetable, or else the round robin.
  pairing::Matchings Outline(const Part& part) const;

  const Position& position_;
  std::vector<Part> parts_;
};

}  // namespace matchprobe::dating
