#include <algorithm>

#include "client/cli/case.h"
#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "formats/pools/attendance.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kPerson = Argument("PERSON", "The participant's id or name");

const v1::Probe* ProbeOf(const RoundView& view, const std::string& id) {
  const auto found =
      std::find_if(view.probes.begin(), view.probes.end(), [&](const v1::Probe& probe) {
        return std::count(probe.participants().begin(), probe.participants().end(), id) > 0;
      });
  return found == view.probes.end() ? nullptr : &*found;
}

std::optional<v1::SitOutReason> SitOutOf(const RoundView& view, const std::string& id) {
  for (const v1::SitOut& sit_out : view.sit_outs) {
    if (sit_out.participant_id() == id) return sit_out.reason();
  }
  return std::nullopt;
}

// "with Ben", or "in a cycle, from donor d2".
std::string Company(const Case& facts, const v1::Probe& probe, const std::string& id) {
  for (const v1::Transplant& transplant : probe.exchange().transplants()) {
    if (transplant.recipient() == id)
      return "in a " + Word(probe.exchange().shape()) + ", from donor " + transplant.donor();
  }
  return "with " + facts.roster.NameOf(probe.participants(probe.participants(0) == id ? 1 : 0));
}

// Of a partner, or in an exchange of a donor.
std::string Whereabouts(const Case& facts, const std::string& id) {
  if (facts.who.has_recipient()) {
    for (const v1::Probe& probe : facts.round.probes) {
      for (const v1::Transplant& transplant : probe.exchange().transplants()) {
        if (transplant.donor() == id)
          return "offered to " + facts.roster.NameOf(transplant.recipient());
      }
    }
    return "offered to nobody";
  }
  if (const v1::Probe* probe = ProbeOf(facts.round, id)) return Company(facts, *probe, id);
  const std::optional<v1::SitOutReason> reason = SitOutOf(facts.round, id);
  return reason ? absl::StrCat("sits out: ", Describe(*reason)) : "";
}

std::string WhyChosen(const Case& facts, const v1::Probe& probe) {
  if (probe.manual()) return "The operator chose it.";
  const std::string& strategy = facts.round.round.strategy();
  const std::string chose =
      strategy + " chose the round as a whole" +
      (facts.pool.settings().pairing().has_max_sit_outs() ? ", within the limit on sitting out."
                                                          : ".");
  if (probe.has_exchange())
    return "When it was planned, its chance of going ahead in full was " +
           Percent(probe.probability(), 0) + ". " + chose;
  const double own = probe.probability() * probe.weight();
  const std::string worth =
      absl::StrCat("It was planned with a chance of ", Percent(probe.probability(), 0),
                   " and an expected weight of ", Rounded(own));
  if (facts.options.empty() || facts.options.front().expected_weight() <= own)
    return worth + ", and none of their remaining options has more.";
  const Prospect& best = facts.options.front();
  const bool is_taken = ProbeOf(facts.round, best.partner) != nullptr;
  return absl::StrCat(worth, ". ", best.label, " would have ", Rounded(best.expected_weight()),
                      ", but ", is_taken ? "is " : "",
                      Whereabouts(facts, best.partner).empty() ? "was not in the pool"
                                                               : Whereabouts(facts, best.partner),
                      ". ", chose);
}

std::string Why(const Case& facts) {
  const std::string& id = facts.who.id();
  const std::string lead = absl::StrCat(facts.is_planned ? "As planned for round " : "In round ",
                                        facts.round.round.number(), ", ", facts.roster.NameOf(id));
  if (const v1::Probe* probe = ProbeOf(facts.round, id))
    return lead + " is " + Company(facts, *probe, id) + ". " + WhyChosen(facts, *probe);
  if (const std::optional<v1::SitOutReason> reason = SitOutOf(facts.round, id))
    return lead + " sits out: " + Describe(*reason) + ".";
  if (facts.who.state() == v1::PARTICIPANT_STATE_MATCHED)
    return lead + " has no probe, being matched already.";
  if (facts.who.state() == v1::PARTICIPANT_STATE_WITHDRAWN)
    return lead + " has no probe, having withdrawn.";
  return lead + (facts.is_planned ? " has no probe: there is nothing to probe."
                                  : " has no probe, having joined since it began.");
}

std::string Status(const Case& facts) {
  const v1::Participant& who = facts.who;
  TextTable table;
  table.Add({"Participant", NameAndId(who)});
  table.Add(
      {"State", Word(who.state()) + (who.paused() && who.state() == v1::PARTICIPANT_STATE_PENDING
                                         ? ", and then paused"
                                         : "")});
  table.Add(
      {"Patience", absl::StrCat(who.patience_used(), " used, ",
                                who.has_patience_left() ? absl::StrCat(who.patience_left(), " left")
                                                        : "no limit")});
  if (who.has_attendance()) table.Add({"Rounds", formats::WriteAttendance(who.attendance())});
  return table.ToString();
}

std::string History(const Case& facts) {
  std::map<int, TextTable::Row> rounds;
  for (const auto& [round, reason] : facts.sit_outs)
    rounds[round] = {std::to_string(round), "", absl::StrCat("sat out: ", Describe(reason))};
  for (v1::Probe probe : facts.probes.probes()) {
    for (std::string& id : *probe.mutable_absent()) id = facts.roster.NameOf(id);
    rounds[probe.round()] = {std::to_string(probe.round()), probe.id(),
                             Company(facts, probe, facts.who.id()) + ": " + DescribeOutcome(probe)};
  }
  if (rounds.empty()) return "";
  TextTable table({"ROUND", "PROBE", "WHAT HAPPENED"});
  for (const auto& [round, row] : rounds) table.Add(row);
  return "\n" + table.ToString();
}

std::string Options(const Case& facts) {
  if (facts.options.empty())
    return IsInPlay(facts.who) ? "\nThey have no other option left.\n" : "";
  TextTable table({"BEST REMAINING OPTIONS", "PROBABILITY", "WEIGHT", "EXPECTED",
                   absl::StrCat("IN ROUND ", facts.round.round.number())});
  for (const Prospect& option : facts.options) {
    table.Add({option.label, Rounded(option.probability), Rounded(option.weight),
               Rounded(option.expected_weight()), Whereabouts(facts, option.partner)});
  }
  return "\n" + table.DropEmptyColumns().ToString();
}

absl::Status Explain(Session& session) {
  ASSIGN_OR_RETURN(const std::string person, session.arguments().Text(kPerson));
  ASSIGN_OR_RETURN(const Case facts, LoadCase(session, person));
  return session.Print(
      [&] {
        return JsonObject(facts.who)
            .Merge(facts.probes)
            .SetList("best_pairs", facts.best_pairs)
            .SetList("best_arcs", facts.best_arcs)
            .Set("why", Why(facts));
      },
      [&] {
        return Status(facts) + History(facts) + Options(facts) + "\n" + Printable(Why(facts)) +
               "\n";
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
