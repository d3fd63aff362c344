#include "formats/pools/guest_columns.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "formats/text/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

namespace {

using enum Column::Holds;

// In the order of GuestColumns::Field.
constexpr std::array<Column, GuestColumns::kCount> kUsual = {{
    {"id", "guestid personid participantid attendeeid badge badgenumber", kPeople},
    {"name",
     "fullname displayname yourname yourfullname whatisyourname whatsyourname what’syourname guest "
     "guestname person participant participantname attendee attendeename firstandlastname "
     "firstnameandlastname",
     kPeople},
    {"first_name", "givenname forename yourfirstname"},
    {"last_name", "surname familyname yourlastname yoursurname"},
    {"gender", "sex yourgender whatisyourgender genderidentity iam iama ima i’ma iidentifyas"},
    {"seeking",
     "seeks lookingfor iamlookingfor imlookingfor i’mlookingfor iamseeking interestedin "
     "iaminterestedin iminterestedin i’minterestedin interestedinmeeting iwanttomeet "
     "iwouldliketomeet idliketomeet i’dliketomeet wantstomeet whoareyoulookingfor "
     "whoareyouinterestedin "
     "whowouldyouliketomeet whodoyouwanttomeet"},
    {"age", "yourage howoldareyou whatisyourage ageinyears"},
    {"min_age", "minimumage agemin agefrom youngest youngestage preferredminimumage"},
    {"max_age", "maximumage agemax ageto oldest oldestage preferredmaximumage"},
    {"age_range",
     "preferredage preferredagerange agepreference agessought agerangeyouarelookingfor"},
    {"group", "event session"},
    {"company", "party"},
    {"contact", "contactdetails contactinfo yourcontactdetails"},
    {"email", "emailaddress youremail youremailaddress mail"},
    {"phone",
     "phonenumber yourphone yourphonenumber telephone tel mobile mobilenumber mobilephone cell "
     "cellphone"},
    {"table", "fixedtable"},
    {"views", "viewsaday viewsperday dailyviews"},
    {"patience", ""},
    {"available", "availability availablein availablerounds roundsavailable", kWords},
}};

// Forms add these, and nobody need be told that they are not read.
constexpr std::array<Column, 3> kOfTheForm = {
    {{"timestamp", "submittedat"}, {"start_time", ""}, {"completion_time", ""}}};

}  // namespace

absl::Status AddHeading(const std::string& given, std::map<std::string, std::string>& headings) {
  const size_t sign = given.find('=');
  const std::string name = Simplify(given.substr(0, sign));
  const auto* const column =
      std::ranges::find(kUsual, name, [](const Column& each) { return Simplify(each.name); });
  if (sign == std::string::npos || column == kUsual.end()) {
    return Error(reason::kInvalidValue, "takes COLUMN=HEADING, where the column is one of ",
                 absl::StrJoin(kUsual, ", ",
                               [](std::string* text, const Column& each) { *text += each.name; }),
                 ", not ", Quote(given));
  }
  if (headings.emplace(column->name, Trim(given.substr(sign + 1))).second) return absl::OkStatus();
  return Error(reason::kInvalidValue, "names the column ", column->name, " twice");
}

GuestColumns::GuestColumns(const std::map<std::string, std::string>& headings) : columns_(kUsual) {
  const auto is_taken = [&](absl::string_view word) {
    return std::ranges::any_of(headings,
                               [&](const auto& given) { return Simplify(given.second) == word; });
  };
  for (size_t i = 0; i < kCount; ++i) {
    Column& column = columns_[i];
    std::vector<std::string> words = absl::StrSplit(column.synonyms, ' ', absl::SkipEmpty());
    std::erase_if(words, is_taken);
    const auto given = headings.find(column.name);
    synonyms_[i] = given == headings.end() ? absl::StrJoin(words, " ") : Simplify(given->second);
    column.synonyms = synonyms_[i].c_str();
    column.goes_by_its_name = given == headings.end() && !is_taken(Simplify(column.name));
  }
}

absl::StatusOr<Table> GuestColumns::Parse(const std::string& path, std::string_view text,
                                          const Reading& reading) const {
  std::vector<const Column*> all;
  all.reserve(kCount + kOfTheForm.size());
  for (const Column& column : columns_) all.push_back(&column);
  for (const Column& column : kOfTheForm) all.push_back(&column);
  ASSIGN_OR_RETURN(Table table, Table::Parse(path, text, layouts(), all, reading));
  for (const Column& column : columns_) {
    const auto given = reading.headings.find(column.name);
    if (given == reading.headings.end() || given->second.empty() || table.Has(column)) continue;
    return Place::InFile(path).Refuse("no column has the heading ", Quote(given->second),
                                      ", which --column gives for ", column.name);
  }
  if (!table.unread_headings().empty()) {
    reading.notify(path +
                   ": to read such a column, name it as in --column age=\"How old are you?\"");
  }
  return table;
}

}  // namespace matchprobe::formats
