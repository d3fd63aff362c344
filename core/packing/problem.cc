#include "core/packing/problem.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace matchprobe::packing {
namespace {

class Builder {
 public:
  explicit Builder(const Pool& pool) : pool_(pool), rows_of_(pool.state().resources.size()) {}

  Problem Build() && {
    problem_.rounds = pool_.RoundsLeft();
    problem_.probes_per_round = pool_.settings().max_probes_per_round;
    std::vector<ItemId> pending;
    for (const ItemId id : pool_.state().items.ids()) {
      const ItemStatus status = pool_.StatusOf(id);
      if (status == ItemStatus::kPending) pending.push_back(id);
      if (status <= ItemStatus::kHeldUp && pool_.FootprintOf(id).expected_weight > 0) AddColumn(id);
    }
    for (const ItemId id : pending) AllowFor(id);
    return std::move(problem_);
  }

 private:
  struct Rows {
    std::optional<RowId> units;
    std::optional<RowId> patience;
  };

  RowId AddRow(int left, Load load, std::optional<int> patience) {
    return problem_.rows.Add({left, load.reserved, static_cast<double>(left), patience});
  }

  // The chance that a group uses the patience of one of its members.
  double PatienceUse(Footprint::Use member) const {
    return pool_.UnitsLeft(member.resource) == 1 ? 1 : 1 - member.chance;
  }

  void AddColumn(ItemId id) {
    const Footprint& footprint = pool_.FootprintOf(id);
    Column column{id, footprint.expected_weight};
    for (const Footprint::Use use : footprint.uses) {
      const int left = pool_.UnitsLeft(use.resource);
      const Usage& usage = pool_.UsageOf(use.resource);
      const std::optional<int> patience =
          pool_[id].is_group ? pool_.PatienceLeft(use.resource) : std::nullopt;
      Rows& rows = rows_of_[use.resource];
      if (!rows.units) rows.units = AddRow(left, usage.units, patience);
      column.uses.push_back({*rows.units, use.chance});
      if (!patience) {
        problem_.rows[*rows.units].patience.reset();
        continue;
      }
      if (!rows.patience) rows.patience = AddRow(*patience, usage.patience, std::nullopt);
      column.uses.push_back({*rows.patience, PatienceUse(use)});
      problem_.is_monotone &= left == 1;
    }
    problem_.is_monotone &= footprint.is_nested;
    problem_.k = std::max(problem_.k, static_cast<int>(column.uses.size()));
    problem_.columns.Add(std::move(column));
  }

  void AllowFor(ItemId pending) {
    const auto charge = [&](std::optional<RowId> id, double chance) {
      if (!id) return;
      Row& row = problem_.rows[*id];
      // Patience that was lowered below what is at stake cannot be charged in full.
      if (row.reserved <= row.left) row.supply = std::max(0.0, row.supply - chance);
    };
    const Footprint& footprint = pool_.FootprintOf(pending);
    problem_.pending_reward += footprint.expected_weight;
    for (const Footprint::Use use : footprint.uses) {
      charge(rows_of_[use.resource].units, use.chance);
      if (pool_[pending].is_group) charge(rows_of_[use.resource].patience, PatienceUse(use));
    }
  }

  const Pool& pool_;
  IdVector<ResourceId, Rows> rows_of_;
  Problem problem_;
};

}  // namespace

Problem RemainingProblem(const Pool& pool) { return Builder(pool).Build(); }

Selection::Selection(const Problem& problem, std::optional<int> max_probes)
    : problem_(problem), max_probes_(max_probes) {
  for (const Row& row : problem.rows) free_.Add(row.left - row.reserved);
}

bool Selection::Fits(ColumnId id) const {
  return max_probes_ != std::ssize(items_) &&
         std::ranges::all_of(problem_.columns[id].uses,
                             [&](Column::Use use) { return free_[use.row] > 0; });
}

void Selection::Hold(ColumnId id) {
  for (const Column::Use use : problem_.columns[id].uses) --free_[use.row];
}

bool Selection::Take(ColumnId id) {
  if (!Fits(id)) return false;
  Hold(id);
  items_.push_back(problem_.columns[id].item);
  return true;
}

std::vector<ColumnId> Rank(const IdVector<ColumnId, double>& scores) {
  std::vector<ColumnId> order;
  for (const ColumnId id : scores.ids()) {
    if (scores[id] > 0) order.push_back(id);
  }
  std::ranges::stable_sort(order, std::greater(), [&](ColumnId id) { return scores[id]; });
  return order;
}

}  // namespace matchprobe::packing
