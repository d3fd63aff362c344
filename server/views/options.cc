#include "server/views/options.h"

#include <algorithm>
#include <array>

#include "formats/pools/attendance.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

using formats::Roster;

constexpr size_t kMostOptions = 5;

bool IsInPlay(const v1::Participant& who) {
  return who.state() == v1::PARTICIPANT_STATE_WAITING ||
         who.state() == v1::PARTICIPANT_STATE_PENDING ||
         who.state() == v1::PARTICIPANT_STATE_PAUSED;
}

v1::RemainingOption MakeOption(const std::string& id, const std::string& label, double probability,
                               double weight) {
  v1::RemainingOption option;
  option.set_id(id);
  option.set_label(label);
  option.set_probability(probability);
  option.set_weight(weight);
  return option;
}

// Keeps the best of `entries`, by what `as_option` makes of each.
template <typename Entry>
void KeepBest(const List<Entry>& entries, const auto& as_option, List<Entry>& kept,
              v1::Explanation& explanation) {
  std::vector<std::pair<v1::RemainingOption, const Entry*>> all;
  for (const Entry& entry : entries) {
    if (v1::RemainingOption option = as_option(entry); WorthOf(option) > 0)
      all.emplace_back(std::move(option), &entry);
  }
  std::ranges::stable_sort(all, std::greater(),
                           [](const auto& each) { return WorthOf(each.first); });
  all.resize(std::min(all.size(), kMostOptions));
  for (const auto& [option, entry] : all) {
    *explanation.add_options() = option;
    *kept.Add() = *entry;
  }
}

// From round `now` on.
bool ShareARound(const v1::Settings& settings, int now, const v1::Participant& who,
                 const v1::Participant& other) {
  const auto will_do = [&](int round) {
    return round >= now && (!settings.has_max_rounds() || round <= settings.max_rounds()) &&
           formats::Attends(who.attendance(), round) && formats::Attends(other.attendance(), round);
  };
  // The first such round is this one, or one in which either arrives.
  bool does_any = will_do(now);
  for (const v1::Participant* each : {&who, &other}) {
    for (const v1::RoundSpan& span : each->attendance().spans())
      does_any = does_any || will_do(span.first());
  }
  return does_any;
}

absl::Status AddPairs(const AnyPool& pool, const Roster& roster, v1::Explanation& explanation) {
  const v1::Participant& who = explanation.participant();
  v1::ListPairsRequest request;
  request.set_participant_id(who.id());
  ASSIGN_OR_RETURN(const auto* pairs, pool.Need<Pairs>());
  ASSIGN_OR_RETURN(const auto theirs, EveryPage(*pairs, request, &Pairs::ListPairs));
  const auto as_option = [&](const v1::Pair& pair) {
    const std::string& other = pair.a() == who.id() ? pair.b() : pair.a();
    if (pair.state() != v1::PAIR_STATE_OPEN || !IsInPlay(roster[other]) ||
        !ShareARound(pool.settings(), explanation.round(), who, roster[other])) {
      return v1::RemainingOption();
    }
    return MakeOption(other, roster.NameOf(other), pair.probability(), pair.weight());
  };
  KeepBest(theirs.pairs(), as_option, *explanation.mutable_best_pairs(), explanation);
  return absl::OkStatus();
}

absl::Status AddArcs(const AnyPool& pool, const Roster& roster, v1::Explanation& explanation) {
  ASSIGN_OR_RETURN(const ParticipantId id,
                   pool.Find<Participants>()->FindParticipant(explanation.participant().id()));
  const auto as_option = [&](const v1::Arc& arc) {
    const v1::Donor donor = pool.Find<Donors>()->GetDonor(arc.donor()).value();
    const std::string whose =
        donor.recipient().empty() ? "non-directed" : "for " + roster.NameOf(donor.recipient());
    return MakeOption(donor.id(), "donor " + donor.id() + ", " + whose,
                      arc.state() == v1::ARC_STATE_PASSED ? 1 : arc.probability(), arc.score());
  };
  KeepBest(pool.Find<Programme>()->UsableArcs(id), as_option, *explanation.mutable_best_arcs(),
           explanation);
  return absl::OkStatus();
}

}  // namespace

absl::Status AddOptions(const AnyPool& pool, const Roster& roster, v1::Explanation& explanation) {
  explanation.set_in_play(IsInPlay(explanation.participant()));
  if (!explanation.in_play()) return absl::OkStatus();
  return pool.Find<Programme>() != nullptr ? AddArcs(pool, roster, explanation)
                                           : AddPairs(pool, roster, explanation);
}

}  // namespace matchprobe::server
