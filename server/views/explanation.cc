#include "server/views/explanation.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_join.h"
#include "formats/text/text.h"
#include "formats/words/genders.h"
#include "formats/words/pool_kind.h"
#include "formats/words/words.h"
#include "server/views/options.h"
#include "server/views/resources.h"
#include "server/views/sheet.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

using formats::Describe;
using formats::Percent;
using formats::Rounded;
using formats::Word;

constexpr int kMostRoundsSatOut = 20;

struct Facts {
  v1::RoundSheet sheet;
  bool is_planned;  // The sheet's round has not been issued.
  formats::Roster roster;
  v1::Participant who;

  const formats::PoolKind& kind() const { return formats::KindOf(sheet.pool().settings()); }
};

const v1::Probe* ProbeOf(const v1::RoundSheet& sheet, const std::string& id) {
  const auto found =
      std::find_if(sheet.probes().begin(), sheet.probes().end(), [&](const v1::Probe& probe) {
        return std::count(probe.participants().begin(), probe.participants().end(), id) > 0;
      });
  return found == sheet.probes().end() ? nullptr : &*found;
}

std::optional<v1::SitOutReason> SitOutOf(const v1::RoundSheet& sheet, const std::string& id) {
  for (const v1::SitOut& sit_out : sheet.sit_outs()) {
    if (sit_out.participant_id() == id) return sit_out.reason();
  }
  return std::nullopt;
}

// "with Ben", or "in a cycle, from donor d2".
std::string Company(const Facts& facts, const v1::Probe& probe, const std::string& id) {
  std::vector<std::string> donors;
  for (const v1::Transplant& transplant : probe.exchange().transplants()) {
    if (transplant.recipient() != id) continue;
    if (transplant.goes_ahead()) donors.clear();
    donors.push_back(transplant.donor());
    if (transplant.goes_ahead()) break;
  }
  if (!donors.empty())
    return "in a " + Word(probe.exchange().shape()) + ", from donor " +
           absl::StrJoin(donors, " or ");
  return "with " + facts.roster.NameOf(probe.participants(probe.participants(0) == id ? 1 : 0)) +
         (probe.table() > 0 ? absl::StrCat(" at table ", probe.table()) : "");
}

// Of a partner, or in an exchange of a donor.
std::string Whereabouts(const Facts& facts, const std::string& id) {
  if (facts.who.has_recipient()) {
    for (const v1::Probe& probe : facts.sheet.probes()) {
      for (const v1::Transplant& transplant : probe.exchange().transplants()) {
        if (transplant.donor() == id)
          return "offered to " + facts.roster.NameOf(transplant.recipient());
      }
    }
    return "offered to nobody";
  }
  if (const v1::Probe* probe = ProbeOf(facts.sheet, id)) return Company(facts, *probe, id);
  const std::optional<v1::SitOutReason> reason = SitOutOf(facts.sheet, id);
  return reason ? absl::StrCat("sits out: ", Describe(*reason, facts.kind())) : "";
}

std::string WhyChosen(const Facts& facts, const List<v1::RemainingOption>& options,
                      const v1::Probe& probe) {
  if (probe.manual()) return "The operator chose it.";
  if (probe.has_date()) {
    return "Their chance of a match was put at " + Percent(probe.probability(), 0) +
           ". All the tables of a round are chosen together.";
  }
  const std::string& strategy = facts.sheet.round().strategy();
  const std::string chose = strategy + " chose the round as a whole" +
                            (facts.sheet.pool().settings().pairing().has_max_sit_outs()
                                 ? ", within the limit on sitting out."
                                 : ".");
  if (probe.has_exchange())
    return "When it was planned, its chance of going ahead in full was " +
           Percent(probe.probability(), 0) + ". " + chose;
  const double own = probe.probability() * probe.weight();
  const std::string worth =
      absl::StrCat("It was planned with a chance of ", Percent(probe.probability(), 0),
                   " and an expected weight of ", Rounded(own));
  if (options.empty() || WorthOf(options[0]) <= own)
    return worth + ", and none of their remaining options has more.";
  const v1::RemainingOption& best = options[0];
  const bool is_taken = ProbeOf(facts.sheet, best.id()) != nullptr;
  return absl::StrCat(worth, ". ", best.label(), " would have ", Rounded(WorthOf(best)), ", but ",
                      is_taken ? "is " : "",
                      best.whereabouts().empty() ? "was not in the pool" : best.whereabouts(), ". ",
                      chose);
}

// What a guest who sits out may want to know besides the reason.
std::string HowFair(const Facts& facts, v1::SitOutReason reason) {
  const v1::Guest& guest = facts.who.guest();
  if (guest.partner_count() == 0)
    return " No guest who fits what they seek seeks them in turn, is in their group and has not "
           "met them before.";
  if (!IsKeptWaiting(static_cast<SitOut>(reason))) return "";
  int most = 0;
  for (const v1::Participant& other : facts.sheet.participants()) {
    const auto is_alike = [&](const auto& key, const auto& field) {
      return key((other.guest().profile().*field)()) == key((guest.profile().*field)());
    };
    if (is_alike(formats::GenderKey, &v1::GuestProfile::gender) &&
        is_alike(formats::LookOf, &v1::GuestProfile::group))
      most = std::max(most, other.guest().date_count());
  }
  return absl::StrCat(facts.sheet.pool().settings().dating().unequal_dates()
                          ? " This pool does not share the dates out equally."
                          : " Guests take turns to sit out.",
                      " They have ", formats::Count(guest.date_count(), "date"),
                      ", and nobody of their gender and group has more than ", most, ".");
}

std::string Why(const Facts& facts, const List<v1::RemainingOption>& options) {
  const std::string& id = facts.who.id();
  const std::string lead =
      absl::StrCat(facts.is_planned ? "As planned for round " : "In round ",
                   facts.sheet.round().number(), ", ", facts.roster.NameOf(id));
  if (const v1::Probe* probe = ProbeOf(facts.sheet, id))
    return lead + " is " + Company(facts, *probe, id) + ". " + WhyChosen(facts, options, *probe);
  if (const std::optional<v1::SitOutReason> reason = SitOutOf(facts.sheet, id))
    return lead + " sits out: " + Describe(*reason, facts.kind()) + "." +
           (facts.who.has_guest() ? HowFair(facts, *reason) : "");
  const std::string has_none = lead + " has no " + facts.kind().probe;
  if (facts.who.state() == v1::PARTICIPANT_STATE_MATCHED)
    return has_none + ", being matched already.";
  if (facts.who.state() == v1::PARTICIPANT_STATE_WITHDRAWN) return has_none + ", having withdrawn.";
  if (facts.is_planned) return has_none + ": there is nothing to probe.";
  return has_none + (facts.who.has_guest()
                         ? ": they joined after it was planned, or their date was dropped."
                         : ", having joined since it began.");
}

// `views` may have other users' too.
std::string WhyShown(const Facts& facts, const List<v1::View>& views) {
  std::vector<std::string> names;
  for (const v1::View& view : views) {
    if (view.viewer() == facts.who.id()) names.push_back(facts.roster.NameOf(view.shown()));
  }
  const std::string lead =
      absl::StrCat(facts.is_planned ? "As planned for round " : "In round ",
                   facts.sheet.round().number(), ", ", facts.roster.NameOf(facts.who.id()));
  if (!names.empty()) return lead + " sees " + absl::StrJoin(names, ", ") + ".";
  const std::optional<v1::SitOutReason> reason = SitOutOf(facts.sheet, facts.who.id());
  return lead + (reason ? absl::StrCat(" has no views: ", Describe(*reason, facts.kind()), ".")
                        : " has no views that are still kept.");
}

absl::Status AddPast(const StoredPool& stored, const Facts& facts, v1::Explanation& explanation) {
  const AnyPool& pool = *stored.pool;
  const std::string& id = facts.who.id();
  ASSIGN_OR_RETURN(const ParticipantId participant, FindParticipant(pool, id));
  ASSIGN_OR_RETURN(const auto* rounds, pool.Need<Rounds>());
  std::map<int, v1::PastRound> past;
  const int latest = rounds->log().count();
  for (int round = std::max(1, latest - kMostRoundsSatOut + 1); round <= latest; ++round) {
    const SitOuts sit_outs = rounds->log().SitOutsOf(round);
    if (Index(participant) >= sit_outs.size() || sit_outs[participant] == SitOut::kNone) continue;
    past[round].set_sit_out_reason(static_cast<v1::SitOutReason>(sit_outs[participant]));
    past[round].set_summary(
        absl::StrCat("sat out: ", Describe(past[round].sit_out_reason(), facts.kind())));
  }
  ASSIGN_OR_RETURN(const AnyPool::ProbeFilter is_theirs, pool.Involving(id));
  for (const auto each : IdRange<ProbeId>(0, pool.progress().probe_count())) {
    if (!is_theirs(each)) continue;
    v1::Probe probe = *explanation.add_probes() = NamedProbe(stored, each);
    const std::string company = Company(facts, probe, id);
    facts.roster.PutNamesIn(probe);
    if (probe.date().dropped() && past.contains(probe.round())) continue;
    if (pool.Find<Views>() !=
        nullptr) {  // An app's probes are its matches, and a round may have many.
      std::string& summary = *past[probe.round()].mutable_summary();
      absl::StrAppend(&summary, summary.empty() ? "" : "; ", "matched ", company,
                      probe.outcome() == v1::OUTCOME_SUCCESS ? "" : " (undone)");
      continue;
    }
    past[probe.round()].set_probe_id(probe.id());
    past[probe.round()].set_summary(company + ": " + formats::DescribeOutcome(probe));
  }
  for (auto& [round, entry] : past) {
    entry.set_round(round);
    *explanation.add_past_rounds() = std::move(entry);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::Explanation> Explain(const StoredPool& stored, const std::string& person,
                                        int round, const v1::Plan* plan) {
  Facts facts{MakeSheet(stored, round != 0 ? round : stored.pool->progress().round_count()),
              plan != nullptr};
  facts.roster = formats::Roster(facts.sheet.participants());
  ASSIGN_OR_RETURN(facts.who, facts.roster.Find(person));
  if (plan != nullptr) {
    *facts.sheet.mutable_probes() = plan->probes();
    *facts.sheet.mutable_sit_outs() = plan->sit_outs();
    facts.sheet.mutable_round()->set_number(plan->probes().empty() ? 1 : plan->probes(0).round());
    facts.sheet.mutable_round()->set_strategy(plan->strategy());
  }
  v1::Explanation explanation;
  explanation.set_revision(stored.revision);
  explanation.set_round(facts.sheet.round().number());
  *explanation.mutable_participant() = facts.who;
  RETURN_IF_ERROR(AddPast(stored, facts, explanation));
  RETURN_IF_ERROR(AddOptions(*stored.pool, facts.roster, explanation));
  for (v1::RemainingOption& option : *explanation.mutable_options())
    option.set_whereabouts(Whereabouts(facts, option.id()));
  if (const auto* const views = stored.pool->Find<Views>()) {
    v1::ListViewsRequest theirs;
    theirs.set_viewer(facts.who.id());
    theirs.set_round(round);
    ASSIGN_OR_RETURN(const auto listed, EveryPage(*views, theirs, &Views::ListViews));
    explanation.set_why(WhyShown(facts, plan != nullptr ? plan->views() : listed.views()));
    return explanation;
  }
  explanation.set_why(Why(facts, explanation.options()));
  if (const auto* const programme = stored.pool->Find<Programme>()) {
    if (explanation.in_play())
      *explanation.mutable_ruled_out_donors() =
          programme->RuledOutDonors(*FindParticipant(*stored.pool, facts.who.id()));
    const auto reason = static_cast<SitOut>(
        SitOutOf(facts.sheet, facts.who.id()).value_or(v1::SIT_OUT_REASON_UNSPECIFIED));
    if (plan == nullptr && (IsKeptWaiting(reason) || reason == SitOut::kNoCandidate))
      explanation.mutable_exclusion();
  }
  return explanation;
}

std::string Describe(const v1::Exclusion& exclusion) {
  if (exclusion.exchanges().empty())
    return "No cycle or chain within the caps could hold them, among those who were free then.";
  std::string text = "Some exchange could have held them.";
  if (!exclusion.displaced_by().empty()) {
    absl::StrAppend(
        &text, " The people whom it would have needed are in ",
        exclusion.displaced_by_size() == 1 ? "exchange " : "exchanges ",
        absl::StrJoin(exclusion.displaced_by(), ", ",
                      [](std::string* ids, const v1::Probe& probe) { *ids += probe.id(); }),
        ".");
  }
  if (exclusion.costs().empty())
    return text +
           " No round could have had them without leaving out a required recipient or breaking a "
           "limit, or the strategy cannot require anyone.";
  for (const v1::LevelCost& cost : exclusion.costs()) {
    if (std::abs(cost.with_them() - cost.as_planned()) < 1e-6) continue;
    return absl::StrCat(text, " With them, the first level to change would be ", cost.name(),
                        ", from ", Rounded(cost.as_planned()), " to ", Rounded(cost.with_them()),
                        ".");
  }
  return text +
         " A round with them would have been just as good; to have it, mark them as required.";
}

}  // namespace matchprobe::server
