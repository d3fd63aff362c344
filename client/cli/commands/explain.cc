
#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "formats/pools/attendance.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kPerson = Argument("PERSON", "The participant's id or name");

std::string Status(const v1::Participant& who) {
  TextTable table;
  table.Add({"Participant", NameAndId(who)});
  table.Add(
      {"State", Word(who.state()) + (who.paused() && who.state() == v1::PARTICIPANT_STATE_PENDING
                                         ? ", and then paused"
                                         : "")});
  if (who.has_guest()) {
    table.Add({"May meet", Count(who.guest().partner_count(), "guest")});
    table.Add({"Has", Count(who.guest().date_count(), "date") + " and " +
                          Count(who.guest().match_count(), "match", "matches")});
  }
  if (!who.has_guest() || who.has_patience_left())
    table.Add({"Patience",
               absl::StrCat(who.patience_used(), " used, ",
                            who.has_patience_left() ? absl::StrCat(who.patience_left(), " left")
                                                    : "no limit")});
  if (who.has_attendance()) table.Add({"Rounds", formats::WriteAttendance(who.attendance())});
  return table.ToString();
}

std::string History(const v1::Explanation& explanation) {
  if (explanation.past_rounds().empty()) return "";
  TextTable table(
      {"ROUND", explanation.participant().has_guest() ? "DATE" : "PROBE", "WHAT HAPPENED"});
  for (const v1::PastRound& past : explanation.past_rounds())
    table.Add({std::to_string(past.round()), past.probe_id(), past.summary()});
  return "\n" + table.ToString();
}

std::string Options(const v1::Explanation& explanation) {
  if (explanation.options().empty())
    return explanation.in_play() ? "\nThey have no other option left.\n" : "";
  TextTable table({"BEST REMAINING OPTIONS", "PROBABILITY", "WEIGHT", "EXPECTED",
                   absl::StrCat("IN ROUND ", explanation.round())});
  for (const v1::RemainingOption& option : explanation.options()) {
    table.Add({option.label(), Rounded(option.probability()), Rounded(option.weight()),
               Rounded(option.probability() * option.weight()), option.whereabouts()});
  }
  return "\n" + table.DropEmptyColumns().ToString();
}

absl::Status Explain(Session& session) {
  auto request = session.NewRequest<v1::ExplainParticipantRequest>();
  ASSIGN_OR_RETURN(*request.mutable_person(), session.arguments().Text(kPerson));
  ShowProgress("Explaining");
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().Call<v1::ExplainParticipantResponse>(request));
  const v1::Explanation& explanation = reply.explanation();
  return session.Print([&] { return JsonObject(explanation.participant()).Merge(explanation); },
                       [&] {
                         return Status(explanation.participant()) + History(explanation) +
                                Options(explanation) + "\n" + Printable(explanation.why()) + "\n";
                       });
}

}  // namespace

Command ExplainCommand() {
  return {"explain",
          "Show where someone stands, and why they are or are not in this round",
          "explain evening ada",
          {&kPool, &kPerson},
          Explain};
}

}  // namespace matchprobe::cli
