#include "core/dating/lookahead.h"

#include <algorithm>

#include "core/dating/estimates.h"
#include "core/pairing/pool.h"
#include "core/pairing/strategies/lookahead.h"

namespace matchprobe::dating {
namespace {

// The pool as a pairing pool whose first round is this one, with a pair for each edge.
pairing::Pool AsPairingPool(const Position& position) {
  const Pool& pool = position.pool;
  pairing::State state{.settings = {.max_rounds = position.graph.limits().rounds,
                                    .max_probes_per_round = position.tables}};
  for (const ParticipantId guest : position.guests) {
    std::vector<RoundSpan> spans;
    for (const auto [first, last] : pool[guest].attendance.spans()) {
      if (last < position.round) continue;
      spans.push_back({std::max(1, first - position.round + 1),
                       last == RoundSpan::kEndless ? last : last - position.round + 1});
    }
    state.participants.Add({.id = pool[guest].id,
                            .patience = pool.PatienceLeft(guest),
                            .paused = pool.StatusOf(guest) != ParticipantStatus::kWaiting,
                            .attendance = Attendance::Of(std::move(spans)).value()});
  }
  for (const Edge& edge : position.graph.edges()) {
    state.pairs.Edit().Add(
        {{static_cast<ParticipantId>(edge.u), static_cast<ParticipantId>(edge.v)}, edge.p, edge.w});
  }
  return pairing::Pool(std::move(state));
}

absl::StatusOr<Scores> LookaheadForOneMatch(const Turn& turn) {
  const pairing::Pool pool = AsPairingPool(turn.position);
  const pairing::Position position(pool, turn.stop);
  Scores scores(turn.position.graph.edges().size());
  if (position.graph().edges().empty()) return scores;
  Rng rng(turn.seed);
  ASSIGN_OR_RETURN(const pairing::Proposal proposal,
                   pairing::Lookahead({position, pool.settings(), turn.position.tables, rng}));
  for (const EdgeId e : proposal.scores.ids())
    scores[static_cast<EdgeId>(position.graph()[e].pair)] = proposal.scores[e];
  return scores;
}

}  // namespace

Scores ExpectedWorths(const Position& position) {
  IdVector<VertexId, double> guest_worths;
  for (const ParticipantId guest : position.guests)
    guest_worths.Add(NextMatchWorth(position.pool, position.model, guest));
  Scores worths;
  for (const Edge& edge : position.graph.edges())
    worths.Add(edge.expected_weight() * (guest_worths[edge.u] + guest_worths[edge.v]) / 2);
  return worths;
}

absl::StatusOr<Scores> Lookahead(const Turn& turn) {
  if (turn.position.pool.rules().max_matches == 1) return LookaheadForOneMatch(turn);
  return ExpectedWorths(turn.position);
}

}  // namespace matchprobe::dating
