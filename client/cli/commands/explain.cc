#include <algorithm>
#include <span>

#include "absl/strings/str_join.h"
#include "client/cli/describe.h"
#include "client/cli/roster.h"
#include "client/cli/round_view.h"
#include "client/formats/attendance.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kPerson = Argument("PERSON", "The participant's id or name");

constexpr int kMostOptions = 5;
constexpr int kMostRounds = 20;

// An open pair of the person's, or an arc into them.
struct Prospect {
  std::string partner;  // For an arc, the recipient whom its donor gives for, if any.
  std::string label;
  double probability;
  double weight;

  double expected_weight() const { return probability * weight; }
};

struct Case {
  v1::Pool pool;
  Roster roster;
  v1::Participant who;
  v1::ListProbesResponse probes;
  std::map<int, v1::SitOutReason> sit_outs;  // By round.
  std::vector<Prospect> options;             // The best first.
  List<v1::Pair> best_pairs;
  List<v1::Arc> best_arcs;
  RoundView round;  // The latest, or before any, the one that would come.
  bool is_planned = false;
};

bool IsInPlay(const v1::Participant& who) {
  return who.state() == v1::PARTICIPANT_STATE_WAITING ||
         who.state() == v1::PARTICIPANT_STATE_PENDING ||
         who.state() == v1::PARTICIPANT_STATE_PAUSED;
}

// Keeps the best of `entries` for which `as_option` gives one.
template <typename Entry>
void KeepBest(const List<Entry>& entries, const auto& as_option, List<Entry>& kept,
              std::vector<Prospect>& options) {
  std::vector<std::pair<Prospect, const Entry*>> all;
  for (const Entry& entry : entries) {
    const std::optional<Prospect> option = as_option(entry);
    if (option && option->expected_weight() > 0) all.emplace_back(*option, &entry);
  }
  std::ranges::stable_sort(all, std::greater(),
                           [](const auto& each) { return each.first.expected_weight(); });
  for (const auto& [option, entry] :
       std::span(all).first(std::min<size_t>(all.size(), kMostOptions))) {
    options.push_back(option);
    *kept.Add() = *entry;
  }
}

absl::Status FindPairs(const Session& session, Case& facts) {
  v1::ListPairsRequest request;
  request.set_parent(facts.pool.name());
  request.set_participant_id(facts.who.id());
  ASSIGN_OR_RETURN(const auto reply, session.client().ListPairs(request));
  KeepBest(
      reply.pairs(),
      [&](const v1::Pair& pair) -> std::optional<Prospect> {
        const std::string& other = pair.a() == facts.who.id() ? pair.b() : pair.a();
        if (pair.state() != v1::PAIR_STATE_OPEN || !IsInPlay(facts.roster[other]))
          return std::nullopt;
        return Prospect{other, facts.roster.NameOf(other), pair.probability(), pair.weight()};
      },
      facts.best_pairs, facts.options);
  return absl::OkStatus();
}

absl::Status FindArcs(const Session& session, Case& facts) {
  v1::ListDonorsRequest list_donors;
  list_donors.set_parent(facts.pool.name());
  ASSIGN_OR_RETURN(const auto listed, session.client().ListDonors(list_donors));
  std::map<std::string, v1::Donor> donors;
  for (const v1::Donor& donor : listed.donors()) donors[donor.id()] = donor;
  v1::ListArcsRequest request;
  request.set_parent(facts.pool.name());
  request.set_recipient_id(facts.who.id());
  ASSIGN_OR_RETURN(const auto reply, session.client().ListArcs(request));
  KeepBest(
      reply.arcs(),
      [&](const v1::Arc& arc) -> std::optional<Prospect> {
        const v1::Donor& donor = donors[arc.donor()];
        constexpr std::array kMayGive = {v1::DONOR_STATE_WAITING, v1::DONOR_STATE_BRIDGE,
                                         v1::DONOR_STATE_PAUSED, v1::DONOR_STATE_PENDING};
        if (arc.blocked() || arc.state() == v1::ARC_STATE_FAILED ||
            std::ranges::count(kMayGive, donor.state()) == 0)
          return std::nullopt;
        return Prospect{
            donor.recipient(),
            "donor " + donor.id() +
                (donor.recipient().empty() ? ", non-directed"
                                           : ", for " + facts.roster.NameOf(donor.recipient())),
            arc.state() == v1::ARC_STATE_PASSED ? 1 : arc.probability(), arc.score()};
      },
      facts.best_arcs, facts.options);
  return absl::OkStatus();
}

absl::Status FindRounds(const Session& session, Case& facts) {
  const int latest = facts.pool.progress().round_count();
  for (int round = std::max(1, latest - kMostRounds + 1); round <= latest; ++round) {
    v1::ListSitOutsRequest request;
    request.set_parent(ChildName(facts.pool.id(), kRounds, std::to_string(round)));
    request.set_participant_id(facts.who.id());
    ASSIGN_OR_RETURN(const auto reply, session.client().ListSitOuts(request));
    for (const v1::SitOut& sit_out : reply.sit_outs()) facts.sit_outs[round] = sit_out.reason();
  }
  if (latest > 0) {
    ASSIGN_OR_RETURN(facts.round, LoadRound(session, facts.pool, latest));
    return absl::OkStatus();
  }
  v1::PreviewPlanRequest request;
  request.set_name(facts.pool.name());
  ShowProgress("Planning");
  ASSIGN_OR_RETURN(const v1::Plan plan, session.client().PreviewPlan(request));
  facts.round = {{}, plan.probes(), plan.sit_outs()};
  facts.round.round.set_number(plan.probes().empty() ? 1 : plan.probes(0).round());
  facts.round.round.set_strategy(plan.strategy());
  facts.is_planned = true;
  return absl::OkStatus();
}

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

std::string Whereabouts(const Case& facts, const std::string& id) {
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
    return "The exchange goes ahead in full with a chance of " + Percent(probe.probability(), 0) +
           ". " + chose;
  const double own = probe.probability() * probe.weight();
  const std::string worth = absl::StrCat("It has a chance of ", Percent(probe.probability(), 0),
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
  table.Add({"Participant",
             who.display_name().empty() ? who.id() : who.display_name() + " (" + who.id() + ")"});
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
  for (const v1::Probe& probe : facts.probes.probes()) {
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
  Case facts;
  ASSIGN_OR_RETURN(facts.pool, session.GetPool(session.pool_name()));
  if (const PoolKind& kind = KindOf(facts.pool.settings()); !kind.has_participants) {
    return Error(reason::kWrongPoolKind, kind.plural,
                 " have no participants; see 'matchprobe item list'");
  }
  ASSIGN_OR_RETURN(facts.roster, Roster::Of(session, facts.pool));
  ASSIGN_OR_RETURN(facts.who, facts.roster.Find(person));
  v1::ListProbesRequest theirs;
  theirs.set_parent(facts.pool.name());
  theirs.set_participant_id(facts.who.id());
  ASSIGN_OR_RETURN(facts.probes, session.client().ListProbes(theirs));
  RETURN_IF_ERROR(FindRounds(session, facts));
  if (IsInPlay(facts.who))
    RETURN_IF_ERROR(facts.who.has_recipient() ? FindArcs(session, facts)
                                              : FindPairs(session, facts));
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
