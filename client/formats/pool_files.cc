#include "client/formats/pool_files.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "client/formats/columns.h"
#include "client/formats/look_alikes.h"
#include "client/formats/numbers.h"
#include "client/formats/pool_format.h"
#include "client/formats/text.h"
#include "proto/pair_columns.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr Column kId{"id", "person participant personid participantid name"};

// A small pool gains nothing by columns, which an older server would not know.
constexpr int kMostPairsToSpellOut = 10'000;

}  // namespace

absl::StatusOr<List<v1::PairEntry>> FileReader::Pairs(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  v1::PairingContents contents;
  ASSIGN_OR_RETURN(*contents.mutable_pair_columns(), NewPairsIn(path, text));
  SpellOutPairs(contents);
  return std::move(*contents.mutable_pairs());
}

absl::StatusOr<List<v1::PairEntry>> FileReader::PairChanges(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table,
                   Open(path, {{&kA, &kB, &kProbability}, {&kA, &kB, &kWeight}}, {}));
  return PairsOf(table);
}

absl::StatusOr<List<v1::PairKey>> FileReader::PairKeys(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table, Open(path, {{&kA, &kB}}, {}));
  List<v1::PairKey> keys;
  for (size_t row = 0; row < table.size(); ++row) {
    RETURN_IF_ERROR(ReadMembers(table, row, *keys.Add()));
    origins_.Add("pairs", table.place(row));
  }
  return keys;
}

absl::StatusOr<List<v1::ParticipantEntry>> FileReader::People(const std::string& path) {
  ASSIGN_OR_RETURN(const Table table, Open(path, {{&kId}}, {&kPatience}));
  const NumberReader numbers(table, {&kPatience});
  List<v1::ParticipantEntry> people;
  for (size_t row = 0; row < table.size(); ++row) {
    v1::ParticipantEntry& person = *people.Add();
    ASSIGN_OR_RETURN(*person.mutable_id(), table.RequiredCell(row, kId));
    ASSIGN_OR_RETURN(const std::optional<int> patience, numbers.ReadWhole(row, kPatience));
    if (patience) person.set_patience(*patience);
    origins_.Add("participants", table.place(row));
  }
  return people;
}

absl::StatusOr<v1::Contents> FileReader::Pool(const std::string& path,
                                              const std::optional<std::string>& people_path,
                                              bool add_unlisted) {
  ASSIGN_OR_RETURN(const PoolFile file, OpenPoolFile(path));
  if (HoldsItems(file.format)) return ItemPool(file);
  v1::Contents contents;
  if (file.format == PoolFormat::kPairsTable) {
    ASSIGN_OR_RETURN(*contents.mutable_pairing(), PairingPool(file, people_path, add_unlisted));
  } else {
    ASSIGN_OR_RETURN(*contents.mutable_exchange(), ExchangePool(file, people_path, add_unlisted));
  }
  return contents;
}

absl::StatusOr<v1::PairingContents> FileReader::PairingPool(
    const PoolFile& file, const std::optional<std::string>& people_path, bool add_unlisted) {
  v1::PairingContents contents;
  v1::PairColumns& pairs = *contents.mutable_pair_columns();
  ASSIGN_OR_RETURN(pairs, NewPairsIn(file.path, file.text));
  if (people_path) {
    ASSIGN_OR_RETURN(*contents.mutable_participants(), People(*people_path));
  }
  if (!people_path || add_unlisted) {
    AddUnlisted(contents);
    PointOutLookAlikes(file.path, IdsOf(contents.participants()), "participants", notify_);
  }
  if (pairs.a_size() <= kMostPairsToSpellOut) SpellOutPairs(contents);
  return contents;
}

void FileReader::AddUnlisted(v1::PairingContents& contents) {
  absl::flat_hash_set<std::string> listed;
  for (const v1::ParticipantEntry& person : contents.participants()) listed.insert(person.id());
  const v1::PairColumns& pairs = contents.pair_columns();
  int next = 0;  // The ids are in order of their first mention.
  for (int i = 0; i < pairs.a_size(); ++i) {
    for (; next <= std::max(pairs.a(i), pairs.b(i)); ++next) {
      if (listed.contains(pairs.ids(next))) continue;
      contents.add_participants()->set_id(pairs.ids(next));
      origins_.Add("participants", origins_.Of("pairs", i));
    }
  }
}

absl::StatusOr<Table> FileReader::Open(const std::string& path, const Layouts& layouts,
                                       const std::vector<const Column*>& optional) const {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  return Table::Parse(path, text, layouts, optional, notify_);
}

absl::StatusOr<v1::PairColumns> FileReader::NewPairsIn(const std::string& path,
                                                       std::string_view text) {
  ASSIGN_OR_RETURN(const Table table,
                   Table::Parse(path, text, {{&kA, &kB, &kProbability}}, {&kWeight}, notify_));
  const NumberReader numbers(table, {&kProbability, &kWeight});
  v1::PairColumns pairs;
  absl::flat_hash_map<std::string, int> positions;
  std::vector<Place> places;
  places.reserve(table.size());
  for (size_t row = 0; row < table.size(); ++row) {
    for (const auto& [column, ids] :
         {std::pair{&kA, pairs.mutable_a()}, {&kB, pairs.mutable_b()}}) {
      const std::string_view id = table.Cell(row, *column);
      if (id.empty()) return table.RequiredCell(row, *column).status();
      const auto [found, is_new] =
          positions.try_emplace(absl::string_view(id.data(), id.size()), pairs.ids_size());
      if (is_new) pairs.add_ids(id.data(), id.size());
      ids->Add(found->second);
    }
    for (const auto& [column, values] : {std::pair{&kProbability, pairs.mutable_probability()},
                                         {&kWeight, pairs.mutable_weight()}}) {
      // Every pair needs a weight if any has one: to give the others 1 would be a guess.
      if (column == &kWeight && table.IsBlank(kWeight)) continue;
      ASSIGN_OR_RETURN(const std::optional<double> value, numbers.Read(row, *column));
      if (!value) return table.ErrorAt(row, *column, "the cell is empty");
      values->Add(*value);
    }
    places.push_back(table.place(row));
  }
  origins_.Set("pairs", std::move(places));
  return pairs;
}

absl::StatusOr<List<v1::PairEntry>> FileReader::PairsOf(const Table& table) {
  const NumberReader numbers(table, {&kProbability, &kWeight});
  List<v1::PairEntry> pairs;
  for (size_t row = 0; row < table.size(); ++row) {
    v1::PairEntry& pair = *pairs.Add();
    RETURN_IF_ERROR(ReadMembers(table, row, pair));
    ASSIGN_OR_RETURN(const std::optional<double> probability, numbers.Read(row, kProbability));
    ASSIGN_OR_RETURN(const std::optional<double> weight, numbers.Read(row, kWeight));
    if (probability) pair.set_probability(*probability);
    if (weight) pair.set_weight(*weight);
    origins_.Add("pairs", table.place(row));
  }
  return pairs;
}

}  // namespace matchprobe::formats
