#include "client/cli/case.h"

#include <algorithm>
#include <span>

#include "client/cli/pool_kind.h"
#include "formats/pools/attendance.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr int kMostOptions = 5;
constexpr int kMostRounds = 20;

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

// From the round that is shown on.
bool ShareARound(const Case& facts, const v1::Participant& other) {
  const v1::Settings& settings = facts.pool.settings();
  const int now = facts.round.round.number();
  const auto will_do = [&](int round) {
    return round >= now && (!settings.has_max_rounds() || round <= settings.max_rounds()) &&
           formats::Attends(facts.who.attendance(), round) &&
           formats::Attends(other.attendance(), round);
  };
  // The first such round is this one, or one in which either arrives.
  bool does_any = will_do(now);
  for (const v1::Participant* each : {&facts.who, &other}) {
    for (const v1::RoundSpan& span : each->attendance().spans())
      does_any = does_any || will_do(span.first());
  }
  return does_any;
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
        if (pair.state() != v1::PAIR_STATE_OPEN || !IsInPlay(facts.roster[other]) ||
            !ShareARound(facts, facts.roster[other]))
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
            donor.id(),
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

}  // namespace

absl::StatusOr<Case> LoadCase(const Session& session, const std::string& person) {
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
  return facts;
}

bool IsInPlay(const v1::Participant& who) {
  return who.state() == v1::PARTICIPANT_STATE_WAITING ||
         who.state() == v1::PARTICIPANT_STATE_PENDING ||
         who.state() == v1::PARTICIPANT_STATE_PAUSED;
}

}  // namespace matchprobe::cli
