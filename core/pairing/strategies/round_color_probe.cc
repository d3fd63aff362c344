#include "core/pairing/strategies/round_color_probe.h"

#include "core/pairing/coloring.h"
#include "core/pairing/prefix_rounding.h"
#include "core/pairing/ratios.h"
#include "status/macros.h"

namespace matchprobe::pairing {
namespace {

double ProvenRatio(const Graph& graph, bool two_sided) {
  const double ratio = PrefixRoundingRatio(MaxProbability(graph), two_sided);
  // A general graph may take one colour more than there are rounds.
  const std::optional<int> k = graph.limits().rounds;
  return !two_sided && k ? ratio * (*k + 1.0) / *k : ratio;
}

}  // namespace

absl::StatusOr<Proposal> RoundColorProbe(const Turn& turn) {
  const Graph& graph = turn.position.graph();
  const bool two_sided = turn.position.sides().has_value();

  ASSIGN_OR_RETURN(const Relaxation relaxation, turn.position.relaxation());
  const std::vector<EdgeId> chosen = RoundByPrefixCaps(graph, relaxation.probe_rates);
  Matchings rounds = ColorIntoRounds(graph, chosen, two_sided);
  Shuffle(rounds, turn.rng);
  return Proposal{std::move(rounds), AllowForGap(ProvenRatio(graph, two_sided), relaxation)};
}

}  // namespace matchprobe::pairing
