#include "core/packing/greedy.h"

namespace matchprobe::packing {

absl::StatusOr<RoundPlan> Greedy(const Turn& turn) {
  IdVector<ColumnId, double> rewards;
  for (const Column& column : turn.problem.columns) rewards.Add(column.reward);
  Selection round(turn.problem, turn.max_probes);
  for (const ColumnId id : Rank(rewards)) round.Take(id);
  return RoundPlan{.items = round.items()};
}

}  // namespace matchprobe::packing
