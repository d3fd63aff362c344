// What remains of a packing pool, as the rows and columns of a stochastic k-set packing.
//
// A resource's capacity is a row, and so is its patience if that has a limit. A group's failure
// uses its members' patience. Its success is taken to use it too where the member has one unit
// left: they can be in no later group, so nothing changes, but the LP becomes the paper's LP1 and
// the group's two results become ordered by inclusion.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "core/ids.h"
#include "core/packing/pool.h"

namespace matchprobe::packing {

enum class RowId : int32_t {};
enum class ColumnId : int32_t {};

struct Row {
  int left = 0;       // At least 1.
  int reserved = 0;   // Of those, by pending probes.
  double supply = 0;  // What is expected to be left once they have ended, or more.
  // If only groups touch the row, how many of them may fail.
  std::optional<int> patience;
};

// An item that has an expected reward, and can start now or once pending probes have ended.
struct Column {
  struct Use {
    RowId row{};
    double chance = 0;
  };

  ItemId item{};
  double reward = 0;                 // Expected.
  absl::InlinedVector<Use, 6> uses;  // Every row that it might touch.
};

struct Problem {
  IdVector<RowId, Row> rows;
  IdVector<ColumnId, Column> columns;  // By ascending item.
  int k = 1;                           // The most rows that a column touches.
  bool is_monotone = true;             // Whether each column's results are ordered by inclusion.
  double pending_reward = 0;           // Expected.
  std::optional<int> rounds;           // Left.
  std::optional<int> probes_per_round;
};

Problem RemainingProblem(const Pool& pool);

// A round in the making. The problem must outlive it.
class Selection {
 public:
  Selection(const Problem& problem, std::optional<int> max_probes);

  bool Fits(ColumnId id) const;
  // Sets a unit of each of its rows aside, whether or not there is one.
  void Hold(ColumnId id);
  // Adds the column if it fits, and says whether it did.
  bool Take(ColumnId id);

  const std::vector<ItemId>& items() const { return items_; }

 private:
  const Problem& problem_;
  const std::optional<int> max_probes_;
  IdVector<RowId, int> free_;
  std::vector<ItemId> items_;
};

// The columns with a positive score, from the highest down. Ties go to the lower column.
std::vector<ColumnId> Rank(const IdVector<ColumnId, double>& scores);

}  // namespace matchprobe::packing
