
#include "absl/strings/str_join.h"
#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_exchange.h"
#include "formats/pools/attendance.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kPerson = Argument("PERSON", "The participant's id or name");
constexpr Parameter kRound = Option("--round", "N", "The round to explain. Default: the latest");

std::string Status(const v1::Participant& who, bool is_app) {
  TextTable table;
  table.Add({"Participant", NameAndId(who)});
  table.Add(
      {"State", Word(who.state()) + (who.paused() && who.state() == v1::PARTICIPANT_STATE_PENDING
                                         ? ", and then paused"
                                         : "")});
  if (is_app) {
    table.Add({"Has", Count(who.guest().match_count(), "match", "matches")});
  } else if (who.has_guest()) {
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
  return "\n" + table.DropEmptyColumns().ToString();
}

std::string Options(const v1::Explanation& explanation, bool is_app) {
  // An app lists only its open pairs, and draws more from its rules each round.
  if (explanation.options().empty())
    return explanation.in_play() && !is_app ? "\nThey have no other option left.\n" : "";
  TextTable table({"BEST REMAINING OPTIONS", "PROBABILITY", "WEIGHT", "EXPECTED",
                   absl::StrCat("IN ROUND ", explanation.round())});
  for (const v1::RemainingOption& option : explanation.options()) {
    table.Add({option.label(), Rounded(option.probability()), Rounded(option.weight()),
               Rounded(option.probability() * option.weight()), option.whereabouts()});
  }
  return "\n" + table.DropEmptyColumns().ToString();
}

std::string Exclusion(const v1::Exclusion& exclusion) {
  std::string text;
  if (!exclusion.exchanges().empty()) text += "\nExchanges that could have held them:\n";
  for (const v1::Probe& probe : exclusion.exchanges())
    text += "  " + Describe(probe.exchange()) + "\n";
  if (!exclusion.displaced_by().empty()) text += "Those needed people who went into:\n";
  for (const v1::Probe& probe : exclusion.displaced_by())
    absl::StrAppend(&text, "  ", probe.id().empty() ? "" : "probe " + probe.id() + ", ",
                    Describe(probe.exchange()), "\n");
  if (exclusion.costs().empty()) return text;
  TextTable table({"LEVEL", "AS PLANNED", "WITH THEM"});
  for (const v1::LevelCost& cost : exclusion.costs())
    table.Add({cost.name(), InFull(cost.as_planned()), InFull(cost.with_them())});
  text += "\n" + table.ToString();
  if (exclusion.would_lose_place().empty()) return text;
  return text +
         Printable("Who would have lost their place: " +
                   absl::StrJoin(exclusion.would_lose_place(), ", ")) +
         "\n";
}

std::string RuledOut(const v1::Explanation& explanation) {
  if (explanation.ruled_out_donors().empty()) return "";
  TextTable table({"DONOR", "WHY THE SCREEN RULES THEM OUT"});
  for (const v1::RuledOutDonor& donor : explanation.ruled_out_donors())
    table.Add({donor.donor(), absl::StrJoin(donor.reasons(), "; ")});
  return "\n" + table.ToString();
}

absl::Status Explain(Session& session) {
  auto request = session.NewRequest<v1::ExplainParticipantRequest>();
  ASSIGN_OR_RETURN(*request.mutable_person(), session.arguments().Text(kPerson));
  ASSIGN_OR_RETURN(const std::optional<int> round, session.arguments().Integer(kRound, 1));
  request.set_round(round.value_or(0));
  ShowProgress("Explaining");
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().Call<v1::ExplainParticipantResponse>(request));
  const v1::Explanation& explanation = reply.explanation();
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  const bool is_app = settings.dating().has_views();
  return session.Print([&] { return JsonObject(explanation.participant()).Merge(explanation); },
                       [&] {
                         return Status(explanation.participant(), is_app) + History(explanation) +
                                RuledOut(explanation) + Options(explanation, is_app) +
                                Exclusion(WithNames(session, explanation.exclusion())) + "\n" +
                                Printable(explanation.why()) + "\n";
                       });
}

}  // namespace

Command ExplainCommand() {
  return {"explain",
          "Show where someone stands, and why they are or are not in this round",
          "explain evening ada",
          {&kPool, &kPerson, &kRound},
          Explain};
}

}  // namespace matchprobe::cli
