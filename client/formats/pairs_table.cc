#include "client/formats/pairs_table.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "client/formats/columns.h"
#include "client/formats/faults.h"
#include "client/formats/look_alikes.h"
#include "client/formats/numbers.h"
#include "client/formats/text.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr double kMaxWeight = 1e12;

struct Row {
  std::array<int, 2> members{};  // Positions among the ids.
  double probability = 0;
  double weight = 1;
};

std::string ValuesOf(const Row& row) {
  return absl::StrCat("probability ", row.probability, " and weight ", row.weight);
}

// The value of a pair that was `so_far` after `count` - 1 rows.
double Settle(Duplicates rule, double so_far, double value, int count) {
  switch (rule) {
    case Duplicates::kLast:
      return value;
    case Duplicates::kMean:
      return so_far + ((value - so_far) / count);
    case Duplicates::kLowest:
      return std::min(so_far, value);
    case Duplicates::kHighest:
      return std::max(so_far, value);
    default:
      return so_far;
  }
}

class PairRows {
 public:
  PairRows(const Table& table, const Listed& listed, const Reading& reading)
      : table_(table),
        numbers_(table, {&kProbability, &kWeight}),
        listed_(listed),
        reading_(reading) {
    if (listed.people != nullptr) known_ = IdsOf(*listed.people);
    is_listed_.insert(known_.begin(), known_.end());
    entries_.reserve(table.size());
    pairs_.places.reserve(table.size());
  }

  absl::StatusOr<NewPairs> Read() && {
    // Every pair needs a weight if any has one: to give the others 1 would be a guess.
    const bool has_weights = !table_.IsBlank(kWeight);
    for (size_t number = 0; number < table_.size() && !faults_.are_enough(); ++number) {
      if (!faults_.Pass(table_.CheckRow(number))) continue;
      Row row;
      const std::array are_sound = {
          faults_.Pass(ReadMember(number, kA, row.members[0])),
          faults_.Pass(ReadMember(number, kB, row.members[1])),
          faults_.Pass(ReadValue(number, kProbability, 1, row.probability)),
          !has_weights || faults_.Pass(ReadValue(number, kWeight, kMaxWeight, row.weight))};
      if (std::ranges::count(are_sound, false) == 0) faults_.Pass(Add(number, row));
    }
    RETURN_IF_ERROR(faults_.status());
    if (!has_weights) pairs_.columns.clear_weight();
    PointOutTinyPercentages();
    if (!listed_.are_all) PointOutLookAlikes(table_, {&kA, &kB}, known_, "participants", reading_);
    return std::move(pairs_);
  }

 private:
  struct Entry {
    int position;
    int count;
  };

  void PointOutTinyPercentages() const {
    const auto& values = pairs_.columns.probability();
    if (values.empty() || table_.Heading(kProbability).find('%') == std::string_view::npos ||
        table_.Cell(0, kProbability).ends_with('%') ||
        *std::max_element(values.begin(), values.end()) > 0.01) {
      return;
    }
    reading_.notify(
        table_.place(0).file() +
        ": by its heading, no probability is above 1%; if 0.5 is to mean a half, take the % out");
  }

  absl::Status ReadMember(size_t row, const Column& column, int& position) {
    const std::string_view id = table_.Cell(row, column);
    if (id.empty()) return table_.RequiredCell(row, column).status();
    const auto [found, is_new] = positions_.try_emplace(id, pairs_.columns.ids_size());
    position = found->second;
    if (!is_new) return absl::OkStatus();
    pairs_.columns.add_ids(id.data(), id.size());
    if (is_listed_.contains(id)) return absl::OkStatus();
    if (listed_.are_all) return table_.ErrorAt(row, column, DescribeStranger(id));
    known_.push_back(id);
    return absl::OkStatus();
  }

  std::string DescribeStranger(std::string_view id) const {
    const std::string cause = Quote(id) + " is not a participant of this pool; ";
    const auto alike = std::ranges::find(known_, LookOf(id), LookOf);
    if (alike != known_.end())
      return cause + "if it is " + Quote(*alike) + ", give --similar-ids same";
    return cause + "list them in " + listed_.path + ", or give --add-unlisted";
  }

  absl::Status ReadValue(size_t row, const Column& column, double most, double& value) const {
    ASSIGN_OR_RETURN(const std::optional<double> number, numbers_.Read(row, column));
    if (!number) return table_.ErrorAt(row, column, "the cell is empty");
    value = *number;
    if (value >= 0 && value <= most) return absl::OkStatus();
    const bool may_be_percent = most == 1 && value > 1 && value <= 100;
    return table_.ErrorAt(
        row, column,
        absl::StrCat("a ", column.name, " must be from 0 to ", most, ", not ",
                     std::string(Trim(table_.Cell(row, column))),
                     may_be_percent ? "; for percentages, put % in the heading" : ""));
  }

  absl::Status Add(size_t number, const Row& row) {
    v1::PairColumns& columns = pairs_.columns;
    const auto [a, b] = row.members;
    if (a == b)
      return table_.place(number).Refuse(Quote(columns.ids(a)),
                                         " cannot be paired with themselves");
    const auto [found, is_new] =
        entries_.try_emplace({std::min(a, b), std::max(a, b)}, Entry{columns.a_size(), 0});
    const int count = ++found->second.count;
    if (is_new) {
      columns.add_a(a);
      columns.add_b(b);
      columns.add_probability(row.probability);
      columns.add_weight(row.weight);
      pairs_.places.push_back(table_.place(number));
      return absl::OkStatus();
    }
    const int i = found->second.position;
    const Row earlier{row.members, columns.probability(i), columns.weight(i)};
    const Duplicates rule = reading_.duplicates;
    const bool differs_in_chance = earlier.probability != row.probability;
    if (rule == Duplicates::kRefuse && (differs_in_chance || earlier.weight != row.weight)) {
      return table_.ErrorAt(
          number, differs_in_chance ? kProbability : kWeight,
          absl::StrCat("the pair ", Quote(columns.ids(a)), " and ", Quote(columns.ids(b)),
                       " is listed twice with different values: on ", pairs_.places[i].WithinFile(),
                       " with ", ValuesOf(earlier), ", here with ", ValuesOf(row),
                       "; keep one, or give --duplicates first, last, mean, lowest or highest"));
    }
    columns.set_probability(i, Settle(rule, earlier.probability, row.probability, count));
    columns.set_weight(i, Settle(rule, earlier.weight, row.weight, count));
    return absl::OkStatus();
  }

  const Table& table_;
  const NumberReader numbers_;
  const Listed& listed_;
  const Reading& reading_;
  std::vector<std::string_view> known_;  // The listed, and then the others.
  absl::flat_hash_set<std::string_view> is_listed_;
  absl::flat_hash_map<std::string_view, int> positions_;
  absl::flat_hash_map<std::pair<int, int>, Entry> entries_;
  Faults faults_;
  NewPairs pairs_;
};

}  // namespace

absl::StatusOr<NewPairs> ReadNewPairs(const std::string& path, std::string_view text,
                                      const Listed& listed, const Reading& reading) {
  ASSIGN_OR_RETURN(const Table table,
                   Table::Parse(path, text, {{&kA, &kB, &kProbability}}, {&kWeight}, reading));
  return PairRows(table, listed, reading).Read();
}

}  // namespace matchprobe::formats
