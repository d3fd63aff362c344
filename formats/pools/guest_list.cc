#include "formats/pools/guest_list.h"

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "formats/pools/attendance.h"
#include "formats/tables/cell_text.h"
#include "formats/text/text.h"
#include "formats/words/genders.h"
#include "status/macros.h"

namespace matchprobe::formats {

GuestRows::GuestRows(const Table& table)
    : table_(table),
      numbers_(table, {&ColumnOf(kAge), &ColumnOf(kMinAge), &ColumnOf(kMaxAge), &ColumnOf(kTable),
                       &ColumnOf(kViews), &ColumnOf(kPatience)}) {}

absl::StatusOr<v1::ParticipantEntry> GuestRows::Read(size_t row) const {
  v1::ParticipantEntry entry;
  if (const std::string name = NameIn(row); !name.empty()) entry.set_display_name(name);
  if (table_.Has(ColumnOf(kId))) {
    ASSIGN_OR_RETURN(*entry.mutable_id(), table_.RequiredCell(row, ColumnOf(kId)));
  } else if (!entry.has_display_name()) {
    return table_.ErrorAt(row, ColumnOf(table_.Has(ColumnOf(kName)) ? kName : kFirstName),
                          "the cell is empty");
  }
  RETURN_IF_ERROR(
      ReadStay(table_, numbers_, row, ColumnOf(kPatience), ColumnOf(kAvailable), entry));
  entry.set_keep_patience(!table_.Has(ColumnOf(kPatience)));

  v1::GuestProfile& guest = *entry.mutable_guest();
  if (const std::string gender = TextIn(row, kGender); !gender.empty()) guest.set_gender(gender);
  for (const std::string& word : SplitGenders(TextIn(row, kSeeking))) guest.add_seeking(word);
  if (const std::string group = TextIn(row, kGroup); !group.empty()) guest.set_group(group);
  // Those who all say that they came alone are not of one company.
  if (const std::string company = TextIn(row, kCompany);
      !company.empty() && !IsAmong(Simplify(company), "no none nobody noone alone"))
    guest.set_company(company);
  ASSIGN_OR_RETURN(const std::string contact, ContactIn(row));
  if (!contact.empty()) guest.set_contact(contact);
  RETURN_IF_ERROR(ReadAgeRange(row, guest));
  RETURN_IF_ERROR(ReadNumbers(row, guest));
  return entry;
}

std::string GuestRows::TextIn(size_t row, GuestField field) const {
  std::string text(Trim(table_.Cell(row, ColumnOf(field))));
  if (field == kSeeking || field == kContact) absl::StrReplaceAll({{"\n", ", "}}, &text);
  absl::RemoveExtraAsciiWhitespace(&text);
  absl::StrReplaceAll({{"\n", " "}, {"\t", " "}}, &text);
  return IsAmong(text, "- -- \u2013 \u2014") ? "" : text;
}

std::string GuestRows::NameIn(size_t row) const {
  std::string name = TextIn(row, kName);
  if (!name.empty() && table_.Has(ColumnOf(kFirstName))) return name;
  if (name.empty()) name = TextIn(row, kFirstName);
  const std::string last = TextIn(row, kLastName);
  return last.empty() || name.ends_with(" " + last) ? name : std::string(Trim(name + " " + last));
}

absl::StatusOr<std::string> GuestRows::ContactIn(size_t row) const {
  std::vector<std::string> ways;
  for (const GuestField field : {kContact, kEmail, kPhone}) {
    const std::string way = TextIn(row, field);
    if (HasLostDigits(way))
      return table_.ErrorAt(
          row, ColumnOf(field),
          Quote(way) + " is a number whose last digits are lost; export the column as text");
    if (!way.empty() && std::ranges::count(ways, way) == 0)
      ways.push_back(AsWholeNumber(way).value_or(way));
  }
  return absl::StrJoin(ways, ", ");
}

absl::Status GuestRows::ReadNumbers(size_t row, v1::GuestProfile& guest) const {
  using Profile = v1::GuestProfile;
  for (const auto& [field, set] : {std::pair{kAge, &Profile::set_age},
                                   {kMinAge, &Profile::set_min_age},
                                   {kMaxAge, &Profile::set_max_age},
                                   {kTable, &Profile::set_table},
                                   {kViews, &Profile::set_views}}) {
    if (const std::string text = TextIn(row, field); text.empty() || GenderKey(text) == "any")
      continue;
    ASSIGN_OR_RETURN(const std::optional<int> number, numbers_.ReadWhole(row, ColumnOf(field)));
    if (number) (guest.*set)(*number);
  }
  return absl::OkStatus();
}

absl::Status GuestRows::ReadAgeRange(size_t row, v1::GuestProfile& guest) const {
  const std::string text = TextIn(row, kAgeRange);
  if (text.empty() || GenderKey(text) == "any") return absl::OkStatus();
  const std::string plain = absl::StrReplaceAll(absl::AsciiStrToLower(text), {{"\u2013", "-"},
                                                                              {"\u2014", "-"},
                                                                              {"up to", "-"},
                                                                              {"to", "-"},
                                                                              {"+", "-"},
                                                                              {"years", ""},
                                                                              {" ", ""}});
  const std::vector<std::string> ends = absl::StrSplit(plain, '-');
  std::array<int, 2> ages{};
  const auto reads = [&](size_t end) {
    return ends[end].empty() || absl::SimpleAtoi(ends[end], &ages[end]);
  };
  if (ends.size() != 2 || !reads(0) || !reads(1)) {
    return table_.ErrorAt(
        row, ColumnOf(kAgeRange),
        Quote(text) + " is not a range of ages; write it as in \"25 to 35\", \"40+\" or \"any\"");
  }
  if (ages[0] > 0) guest.set_min_age(ages[0]);
  if (ages[1] > 0) guest.set_max_age(ages[1]);
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
