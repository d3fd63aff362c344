#include "core/dating/seating.h"

#include <algorithm>

#include "core/dating/timetable.h"
#include "core/pairing/strategies/max_weight.h"

namespace matchprobe::dating {
namespace {

// Scales the scores to lie between 0 and 1, and breaks their ties. A pool that learns holds no
// estimate to three digits, so there the seed also decides between scores that are nearly the same.
void Normalize(Scores& scores, bool learns, Rng& rng) {
  const double tie = learns ? 0.003 : 1e-6;
  const auto [least, most] = std::ranges::minmax(scores);
  for (double& score : scores) {
    score = (most > least ? (score - least) / (most - least) : 0) * (1 - tie) + tie * rng.Uniform();
  }
}

// Adds `level(e)`, a whole number, so heavily that one unit of it outweighs any round's `weights`.
void PutFirst(const Graph& graph, Scores& weights, const auto& level) {
  const double unit =
      std::ceil(std::ranges::max(weights)) * (static_cast<double>(graph.vertices().size()) / 2 + 1);
  for (const EdgeId e : weights.ids()) weights[e] += unit * level(e);
}

// From 1 up. The higher, the sooner a guest is seated.
IdVector<VertexId, int> Claims(const Position& position,
                               const IdVector<VertexId, bool>& must_meet) {
  const Pool& pool = position.pool;
  using Key = std::pair<int64_t, bool>;  // The higher, the better off.
  IdVector<VertexId, Key> keys(position.guests.size());
  for (const VertexId v : keys.ids()) {
    if (!pool.rules().has_equal_dates) break;
    const ParticipantId guest = position.guests[v];
    // A date that they failed to come to was theirs all the same.
    const int64_t dates = std::ranges::count_if(pool.DatesOf(guest), [&](ProbeId id) {
      return pool[id].result.stands() ||
             pool[id].result.absent[pool[id].members[0] == guest ? 0 : 1];
    });
    keys[v] = {dates + position.RoundsOf(v), pool.state().rounds.WaitOf(guest) == 0};
  }
  std::vector<Key> ranks(keys.begin(), keys.end());
  std::ranges::sort(ranks);
  ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
  const int above_all = static_cast<int>(ranks.size() * keys.size()) + 1;
  IdVector<VertexId, int> claims;
  for (const VertexId v : keys.ids()) {
    claims.Add(must_meet[v]
                   ? above_all
                   : static_cast<int>(ranks.end() - std::ranges::lower_bound(ranks, keys[v])));
  }
  return claims;
}

// 2 for a date that was dropped from this very round, 0 for one dropped from a later round, where
// it may yet be taken up again, and 1 for any other.
int Familiarity(const Position& position, EdgeId e) {
  const std::optional<ProbeId> earlier = position.pool.DateOf(position.MembersOf(e));
  if (!earlier || !position.pool[*earlier].dropped) return 1;
  const int round = position.pool[*earlier].round;
  return round == position.round ? 2 : round > position.round ? 0 : 1;
}

}  // namespace

Seating Seat(const Turn& turn, Scores scores) {
  const Position& position = turn.position;
  const Graph& graph = position.graph;
  Rng rng(DeriveSeed(DeriveSeed(turn.seed, "seating"), position.round));
  Normalize(scores, position.pool.rules().learns, rng);
  if (std::ranges::any_of(position.pool.state().probes, &Date::dropped)) {
    PutFirst(graph, scores, [&](EdgeId e) { return Familiarity(position, e); });
  }
  const FullMeeting everyone(position);
  const IdVector<VertexId, int> claims = Claims(position, everyone.MustMeetNow());
  PutFirst(graph, scores, [&](EdgeId e) { return claims[graph[e].u] + claims[graph[e].v]; });

  Seating seating{
      BestRound(graph, position.tables, [&](EdgeId e) { return scores[e]; }, turn.stop)};
  seating.timetable = everyone.KeepPossible(seating.dates, scores, rng, turn.stop);
  return seating;
}

}  // namespace matchprobe::dating
