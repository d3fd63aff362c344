// The parts of FileReader that read what dating pools hold.
#include "formats/file_reader.h"
#include "formats/files.h"
#include "formats/pools/guest_ids.h"
#include "formats/pools/guest_list.h"
#include "formats/pools/pairs_table.h"
#include "formats/pools/pool_format.h"
#include "formats/tables/columns.h"
#include "formats/tables/look_alikes.h"
#include "proto/pair_columns.h"
#include "status/macros.h"

namespace matchprobe::formats {

namespace {

List<v1::PairEntry> SpellOut(const NewPairs& pairs) {
  const v1::PairColumns& columns = pairs.columns;
  List<v1::PairEntry> entries;
  for (int i = 0; i < columns.a_size(); ++i) {
    v1::PairEntry& entry = *entries.Add() = PairAt(columns, i);
    if (entry.probability() < 0 || !pairs.b_probabilities.empty()) entry.clear_probability();
    if (pairs.b_probabilities.empty()) continue;
    if (columns.probability(i) >= 0) entry.set_a_probability(columns.probability(i));
    if (pairs.b_probabilities[i] >= 0) entry.set_b_probability(pairs.b_probabilities[i]);
  }
  return entries;
}

}  // namespace

absl::StatusOr<List<v1::ParticipantEntry>> FileReader::Guests(const std::string& path,
                                                              const List<v1::Participant>& known) {
  ASSIGN_OR_RETURN(const std::string text,
                   ReadText(path, reading_, WithHeader(GuestLayouts(), reading_)));
  return GuestsIn(path, text, known);
}

absl::StatusOr<List<v1::ParticipantEntry>> FileReader::GuestsIn(
    const std::string& path, std::string_view text, const List<v1::Participant>& known) {
  ASSIGN_OR_RETURN(const Table table, ParseGuestList(path, text, reading_));
  const GuestRows reader(table);
  std::vector<GuestRow> rows;
  RETURN_IF_ERROR(table.ForEachRow([&](size_t row) {
    ASSIGN_OR_RETURN(v1::ParticipantEntry entry, reader.Read(row));
    rows.push_back({std::move(entry), table.place(row)});
    return absl::OkStatus();
  }));
  const Column& id = ColumnOf(GuestField::kId);
  if (!table.Has(id)) GiveIds(rows, known, reading_.notify);
  List<v1::ParticipantEntry> guests;
  for (GuestRow& row : rows) {
    *guests.Add() = std::move(row.entry);
    origins_.Add("participants", row.place);
  }
  origins_.Rename("display_name", "name");
  origins_.Rename("attendance", "available");
  if (table.Has(id)) PointOutLookAlikes(table, {&id}, IdsOf(guests), "guests", reading_);
  return guests;
}

absl::StatusOr<List<v1::PairEntry>> FileReader::DatingPairs(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text,
                   ReadText(path, reading_, WithHeader({{&kA, &kB}}, reading_)));
  ASSIGN_OR_RETURN(NewPairs pairs, ReadDatingPairs(path, text, {}, reading_));
  origins_.Set("pairs", std::move(pairs.places));
  return SpellOut(pairs);
}

absl::StatusOr<v1::DatingContents> FileReader::DatingPool(
    const PoolFile& file, const std::optional<std::string>& people_path, bool add_unlisted) {
  v1::DatingContents contents;
  List<v1::ParticipantEntry>& guests = *contents.mutable_participants();
  if (file.format == PoolFormat::kGuestList) {
    if (people_path) {
      return Place::InFile(file.path).Refuse(
          "this is a guest list itself; to add pairs, give their file first, with --kind dating "
          "and the guest list as --people");
    }
    ASSIGN_OR_RETURN(guests, GuestsIn(file.path, file.text, known_guests_));
    return contents;
  }
  if (people_path) {
    ASSIGN_OR_RETURN(guests, Guests(*people_path, known_guests_));
  }
  const Listed listed{people_path.value_or(""), &guests, people_path && !add_unlisted};
  ASSIGN_OR_RETURN(NewPairs pairs, ReadDatingPairs(file.path, file.text, listed, reading_));
  origins_.Set("pairs", std::move(pairs.places));
  if (!listed.are_all) AddUnlisted(pairs.columns, guests);
  *contents.mutable_pairs() = SpellOut(pairs);
  return contents;
}

}  // namespace matchprobe::formats
