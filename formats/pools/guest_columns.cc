#include "formats/pools/guest_columns.h"

#include <array>

#include "status/macros.h"

namespace matchprobe::formats {

namespace {

using enum Column::Holds;

// In the order of GuestField.
constexpr std::array<Column, static_cast<size_t>(GuestField::kCount)> kUsual = {{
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

const Column& ColumnOf(GuestField field) { return kUsual[static_cast<size_t>(field)]; }

Layouts GuestLayouts() {
  using enum GuestField;
  return {{&ColumnOf(kId)}, {&ColumnOf(kName)}, {&ColumnOf(kFirstName)}};
}

absl::StatusOr<Table> ParseGuestList(const std::string& path, std::string_view text,
                                     const Reading& reading) {
  std::vector<const Column*> all;
  all.reserve(kUsual.size() + kOfTheForm.size());
  for (const Column& column : kUsual) all.push_back(&column);
  for (const Column& column : kOfTheForm) all.push_back(&column);
  ASSIGN_OR_RETURN(Table table, Table::Parse(path, text, GuestLayouts(), all, reading));
  if (!table.unread_headings().empty()) {
    reading.notify(path +
                   ": to read such a column, name it as in --column age=\"How old are you?\"");
  }
  return table;
}

}  // namespace matchprobe::formats
