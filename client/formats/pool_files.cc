#include "client/formats/pool_files.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "client/formats/columns.h"
#include "client/formats/look_alikes.h"
#include "client/formats/numbers.h"
#include "client/formats/pool_format.h"
#include "client/formats/text.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr Column kId{"id", "person participant personid participantid name"};

// New pairs need a probability, and a weight if any pair has one: to give the others 1 would be a
// guess.
absl::Status CheckFilled(const Table& table) {
  const bool has_weights = !std::ranges::all_of(table.Cells(kWeight), &std::string::empty);
  for (size_t row = 0; row < table.size(); ++row) {
    RETURN_IF_ERROR(table.RequiredCell(row, kProbability).status());
    if (has_weights) RETURN_IF_ERROR(table.RequiredCell(row, kWeight).status());
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<List<v1::PairEntry>> FileReader::Pairs(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  return NewPairsIn(path, text);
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
  ASSIGN_OR_RETURN(*contents.mutable_pairs(), NewPairsIn(file.path, file.text));
  if (people_path) {
    ASSIGN_OR_RETURN(*contents.mutable_participants(), People(*people_path));
    if (!add_unlisted) return contents;
  }
  absl::flat_hash_set<std::string> known;
  for (const v1::ParticipantEntry& person : contents.participants()) known.insert(person.id());
  for (int i = 0; i < contents.pairs_size(); ++i) {
    for (const std::string* id : {&contents.pairs(i).a(), &contents.pairs(i).b()}) {
      if (!known.insert(*id).second) continue;
      contents.add_participants()->set_id(*id);
      origins_.Add("participants", origins_.Of("pairs", i));
    }
  }
  PointOutLookAlikes(file.path, IdsOf(contents.participants()), "participants", notify_);
  return contents;
}

absl::StatusOr<Table> FileReader::Open(const std::string& path, const Layouts& layouts,
                                       const std::vector<const Column*>& optional) const {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  return Table::Parse(path, text, layouts, optional, notify_);
}

absl::StatusOr<List<v1::PairEntry>> FileReader::NewPairsIn(const std::string& path,
                                                           std::string_view text) {
  ASSIGN_OR_RETURN(const Table table,
                   Table::Parse(path, text, {{&kA, &kB, &kProbability}}, {&kWeight}, notify_));
  RETURN_IF_ERROR(CheckFilled(table));
  return PairsOf(table);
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
