#include "client/cli/output/describe_dating.h"

#include "absl/strings/str_join.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {

std::string DateTable(const List<v1::Probe>& dates) {
  ProbeRows rows(dates, {"TABLE", "GUEST", "WITH", "CHANCE", "ANSWERS"});
  for (const v1::Probe& date : dates) {
    const auto& answers = date.date().answers();
    const auto word = [&](int member) {
      return answers[member] == v1::ANSWER_PENDING ? "?" : Word(date.date().answers(member));
    };
    const bool has_answer =
        std::count(answers.begin(), answers.end(), v1::ANSWER_PENDING) < answers.size();
    rows.Add(date, {std::to_string(date.table()), date.participants(0), date.participants(1),
                    Percent(date.probability(), 0), has_answer ? word(0) + ", " + word(1) : ""});
  }
  return rows.ToString();
}

std::string MatchTable(const List<v1::Probe>& matches) {
  TextTable table({"MATCH", "ROUND", "USER", "WITH", "STATE"});
  for (const v1::Probe& match : matches) {
    table.Add({match.id(), std::to_string(match.round()), match.participants(0),
               match.participants(1), match.outcome() == v1::OUTCOME_SUCCESS ? "" : "undone"});
  }
  return table.DropEmptyColumns().ToString();
}

std::string ViewTable(const List<v1::View>& views, int most_rows) {
  if (views.empty()) return "";
  TextTable table({"USER", "SEES"});
  auto next = views.begin();
  for (int rows = 0; next != views.end() && rows < most_rows; ++rows) {
    const std::string& viewer = next->viewer();
    std::vector<std::string> shown;
    for (; next != views.end() && next->viewer() == viewer; ++next) {
      const bool has_answer = next->answer() == v1::ANSWER_YES || next->answer() == v1::ANSWER_NO;
      shown.push_back(next->shown() + (next->is_match() ? " [match]"
                                       : has_answer     ? " [" + Word(next->answer()) + "]"
                                                        : ""));
    }
    table.Add({viewer, absl::StrJoin(shown, ", ")});
  }
  return table.ToString() + (next == views.end() ? ""
                                                 : "And " + Count(views.end() - next, "more view") +
                                                       "; --json gives them all.\n");
}

TextTable::Row GuestHeadings() {
  return {"GENDER", "SEEKING", "AGE",      "AGES SOUGHT", "GROUP",  "COMPANY",
          "TABLE",  "VIEWS",   "MAY MEET", "DATES",       "MATCHES"};
}

TextTable::Row GuestCells(const v1::Guest& guest) {
  const v1::GuestProfile& profile = guest.profile();
  const auto number = [](int value) { return value > 0 ? std::to_string(value) : ""; };
  return {profile.gender(),
          absl::StrJoin(profile.seeking(), ", "),
          number(profile.age()),
          profile.has_max_age()
              ? absl::StrCat(profile.has_min_age() ? number(profile.min_age()) + " to " : "up to ",
                             profile.max_age())
          : profile.has_min_age() ? number(profile.min_age()) + "+"
                                  : "",
          profile.group(),
          profile.company(),
          number(profile.table()),
          number(profile.views()),
          std::to_string(guest.partner_count()),
          std::to_string(guest.date_count()),
          std::to_string(guest.match_count())};
}

}  // namespace matchprobe::cli
