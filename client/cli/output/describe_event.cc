#include "client/cli/output/describe_event.h"

#include "absl/strings/str_join.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_market.h"

namespace matchprobe::cli {
namespace {

std::string DescribeEntry(const v1::OutcomeReport& report) {
  if (!report.answers().empty()) {
    return (report.has_pair() ? report.pair().a() + " and " + report.pair().b() + ": "
                              : "date " + report.probe_id() + " ") +
           absl::StrJoin(
               report.answers(), " and ", [](std::string* text, const v1::GuestAnswer& given) {
                 *text += (given.answer() == v1::ANSWER_UNSPECIFIED ? "an answer"
                                                                    : Word(given.answer())) +
                          " from " + given.participant_id();
               });
  }
  if (!report.item_outcome().empty()) {
    return "probe " + report.probe_id() + " " + report.item_outcome();
  }
  const v1::ArcKey& arc = report.arc();
  return absl::StrCat("probe ", report.probe_id(),
                      report.has_arc() ? " (" + arc.donor() + " to " + arc.recipient() + ") " : " ",
                      Word(report.outcome()), report.absent().empty() ? "" : " of ",
                      absl::StrJoin(report.absent(), " and "));
}

std::string DescribeEntry(const v1::OutcomeCorrected& correction) {
  return DescribeEntry(correction.before()) + " corrected to " + DescribeEntry(correction.after());
}

std::string DescribeEntry(const v1::ProbeConfirmed& confirmed) {
  return absl::StrCat(
      "probe ", confirmed.probe_id(), " confirmed", confirmed.date().empty() ? "" : " for ",
      confirmed.date(), confirmed.last_recipient().empty() ? "" : " through ",
      confirmed.last_recipient(),
      confirmed.waiting_list_donors().empty() ? "" : ", with a gift to the waiting list from ",
      absl::StrJoin(confirmed.waiting_list_donors(), " and "));
}

std::string DescribeEntry(const v1::ProbeCalledOff& call_off) {
  const std::string who = call_off.recipient() + call_off.donor();
  return absl::StrCat("probe ", call_off.probe_id(), " called off", who.empty() ? "" : " for ", who,
                      call_off.reason().empty() ? "" : ": ", call_off.reason());
}

std::string DescribeEntry(const v1::ParticipantEntry& entry) {
  return entry.id() +
         (entry.has_patience() ? absl::StrCat(" with patience ", entry.patience()) : "");
}

std::string DescribeEntry(const v1::PairKey& key) { return key.a() + " and " + key.b(); }

std::string DescribeEntry(const v1::View& view) { return view.viewer() + " sees " + view.shown(); }

std::string DescribeEntry(const v1::NewMatch& match) {
  return absl::StrJoin(match.participants(), " and ");
}

std::string DescribeEntry(const v1::PairEntry& entry) {
  return entry.a() + " and " + entry.b() +
         (entry.has_probability() ? " at probability " + Rounded(entry.probability()) : "") +
         (entry.has_weight() ? " of weight " + Rounded(entry.weight()) : "");
}

std::string DescribeEntry(const v1::RecipientEntry& entry) {
  return entry.id() +
         (entry.has_patience() ? absl::StrCat(" with patience ", entry.patience()) : "") +
         (entry.has_cpra() ? " at cPRA " + Rounded(entry.cpra()) : "") +
         (entry.has_bonus() ? " with bonus " + Rounded(entry.bonus()) : "") +
         (!entry.has_required() ? ""
          : entry.required()    ? " as required"
                                : " as not required");
}

std::string DescribeEntry(const v1::DonorEntry& entry) {
  return "donor " + entry.id() + (entry.recipient().empty() ? "" : " for " + entry.recipient());
}

std::string DescribeEntry(const v1::ArcEntry& entry) {
  return entry.donor() + " to " + entry.recipient() +
         (entry.has_probability() ? " at probability " + Rounded(entry.probability()) : "") +
         (entry.has_score() ? " of score " + Rounded(entry.score()) : "") +
         (!entry.has_blocked() ? ""
          : entry.blocked()    ? " as blocked"
                               : " as unblocked");
}

std::string DescribeOwnPatience(const auto& entry) {
  if (entry.clear_patience()) return " with the default patience";
  return entry.has_patience() ? absl::StrCat(" with patience ", entry.patience()) : "";
}

std::string DescribeEntry(const v1::MarketItemEntry& entry) {
  return entry.id() + (entry.has_stock() ? absl::StrCat(" with stock ", entry.stock()) : "");
}

std::string DescribeEntry(const v1::BuyerTypeEntry& entry) {
  return "type " + entry.id() +
         (entry.has_expected_arrivals() ? " at " + Rounded(entry.expected_arrivals()) + " arrivals"
                                        : "") +
         DescribeOwnPatience(entry);
}

std::string DescribeEntry(const v1::InterestEntry& entry) {
  return entry.item() + " for " + entry.buyer_type() +
         (entry.has_probability() ? " at probability " + Rounded(entry.probability()) : "") +
         (entry.has_weight() ? " of weight " + Rounded(entry.weight()) : "");
}

std::string DescribeEntry(const v1::ResourceEntry& entry) {
  return "resource " + entry.id() +
         (entry.has_capacity() ? absl::StrCat(" of capacity ", entry.capacity()) : "") +
         DescribeOwnPatience(entry);
}

std::string DescribeEntry(const v1::PackingItemEntry& entry) { return entry.id(); }

std::string DescribeEntry(const v1::ItemChange& change) {
  std::string text = change.id();
  if (change.restock() != 0) absl::StrAppend(&text, " with a restock of ", change.restock());
  if (change.has_withdrawn()) text += change.withdrawn() ? " as withdrawn" : " as restored";
  if (change.has_blocked()) text += change.blocked() ? " as blocked" : " as unblocked";
  return text;
}

std::string DescribeEntry(const std::string& offer_id) { return "offer " + offer_id; }

// A few entries one by one, or how many there are.
template <typename Entry>
std::string DescribeEntries(const List<Entry>& entries, const char* noun) {
  constexpr int kMostListed = 4;
  if (entries.empty() || entries.size() > kMostListed) return Count(entries.size(), noun);
  return absl::StrJoin(
      entries, ", ", [](std::string* text, const Entry& entry) { *text += DescribeEntry(entry); });
}

std::string DescribeContents(const v1::Contents& contents) {
  std::vector<std::string> parts;
  const auto add = [&](const auto& entries, const char* noun) {
    if (!entries.empty()) parts.push_back(DescribeEntries(entries, noun));
  };
  add(contents.pairing().participants(), "participant");
  add(contents.pairing().pairs(), "pair");
  add(contents.dating().participants(), "guest");
  add(contents.dating().pairs(), "pair");
  if (const int count =
          contents.pairing().earlier_meetings_size() + contents.dating().earlier_meetings_size();
      count > 0) {
    parts.push_back(Count(count, "earlier meeting"));
  }
  add(contents.exchange().recipients(), "recipient");
  add(contents.exchange().donors(), "donor");
  add(contents.exchange().arcs(), "arc");
  add(contents.market().items(), "item");
  add(contents.market().buyer_types(), "buyer type");
  add(contents.market().interests(), "interest");
  add(contents.packing().items(), "item");
  add(contents.packing().resources(), "resource");
  return parts.empty() ? "nothing" : absl::StrJoin(parts, "; ");
}

std::string DescribeCancelled(const std::string& probe_id) {
  return probe_id.empty() ? "" : ", which cancelled probe " + probe_id;
}

std::string DescribeUpdate(const v1::Event& event) {
  v1::Contents contents;
  if (event.has_buyer_types_updated()) *contents.mutable_market() = event.buyer_types_updated();
  if (event.has_resources_updated()) *contents.mutable_packing() = event.resources_updated();
  return "updated " + DescribeContents(contents);
}

std::string DescribeItemChanges(const v1::ItemsUpdated& update) {
  const List<std::string>& cancelled = update.cancelled_probe_ids();
  return "updated " + DescribeEntries(update.items(), "item") +
         (cancelled.empty() ? "" : ", which cancelled " + DescribeEntries(cancelled, "offer"));
}

std::string DescribeOffer(const v1::Probe& probe) {
  return "offer " + probe.id() + " (" + Describe(probe.offer()) + ") made" +
         (probe.manual() ? " by the operator" : "");
}

std::string DescribeArrival(const v1::BuyerArrived& arrival) {
  return "buyer " + arrival.buyer_id() + " of type " + arrival.buyer_type() + " arrived" +
         (arrival.has_probe() ? "; " + DescribeOffer(arrival.probe()) : "") +
         (arrival.turned_away() ? ", and was turned away" : "");
}

std::string DescribeDeparture(const v1::VisitEnded& end) {
  const std::string& offer = end.abandoned_probe_id();
  return "buyer " + end.buyer_id() + (end.turned_away() ? " was turned away" : " left") +
         (offer.empty() ? "" : " without answering offer " + offer);
}

std::string DescribeChange(const v1::Event& event) {
  switch (event.change_case()) {
    case v1::Event::kPoolCreated:
      return "created with " + DescribeContents(event.pool_created().contents());
    case v1::Event::kSettingsChanged:
      return "settings changed to " + Describe(event.settings_changed());
    case v1::Event::kParticipantsAdded:
      return "added " + DescribeContents(event.participants_added());
    case v1::Event::kParticipantsUpdated:
      return "updated " +
             DescribeEntries(event.participants_updated().participants(), "participant");
    case v1::Event::kParticipantPaused:
      return event.participant_paused() + " paused";
    case v1::Event::kParticipantResumed:
      return event.participant_resumed() + " resumed";
    case v1::Event::kParticipantArrived:
      return event.participant_arrived().id() + " arrived";
    case v1::Event::kParticipantWithdrew:
      return event.participant_withdrew().participant_id() + " withdrew" +
             DescribeCancelled(event.participant_withdrew().cancelled_probe_id());
    case v1::Event::kRecipientsUpdated:
      return "updated " + DescribeEntries(event.recipients_updated().recipients(), "recipient");
    case v1::Event::kDonorUpdated:
      return "donor " + event.donor_updated().donor_id() + " is " +
             (event.donor_updated().availability() == v1::AVAILABILITY_UNSPECIFIED
                  ? "updated"
                  : Word(event.donor_updated().availability())) +
             DescribeCancelled(event.donor_updated().cancelled_probe_id());
    case v1::Event::kArcsUpdated:
      return "updated " + DescribeEntries(event.arcs_updated().arcs(), "arc");
    case v1::Event::kPairsAdded:
      return "added " + DescribeEntries(event.pairs_added().pairs(), "pair");
    case v1::Event::kPairsUpdated:
      return "updated " + DescribeEntries(event.pairs_updated().pairs(), "pair");
    case v1::Event::kPairsBlocked:
      return "blocked " + DescribeEntries(event.pairs_blocked().pairs(), "pair");
    case v1::Event::kPairsUnblocked:
      return "unblocked " + DescribeEntries(event.pairs_unblocked().pairs(), "pair");
    case v1::Event::kRoundStarted: {
      const v1::RoundStarted& round = event.round_started();
      return absl::StrCat("round ", round.number(), " started by ",
                          round.strategy().empty() ? "the operator" : round.strategy(), " with ",
                          round.probes().empty() ? Count(round.views_size(), "view")
                                                 : Count(round.probes_size(), "probe"));
    }
    case v1::Event::kProbeAdded:
      return "probe " + event.probe_added().id() + " added by the operator";
    case v1::Event::kProbeClosed:
      return "probe " + event.probe_closed() + " closed";
    case v1::Event::kProbeConfirmed:
      return DescribeEntry(event.probe_confirmed());
    case v1::Event::kProbeCalledOff:
      return DescribeEntry(event.probe_called_off());
    case v1::Event::kResultsExpired:
      return "too old: " + DescribeEntries(event.results_expired().arcs(), "result");
    case v1::Event::kPoolSynced:
      return absl::StrCat(
          "brought in line with an export, and ",
          event.pool_synced().withdrawn_size() + event.pool_synced().withdrawn_donors_size(),
          " withdrew");
    case v1::Event::kOutcomesReported:
      return "reported " + DescribeEntries(event.outcomes_reported().reports(), "outcome");
    case v1::Event::kOutcomeCorrected:
      return DescribeEntry(event.outcome_corrected());
    case v1::Event::kOutcomesCorrected:
      return DescribeEntries(event.outcomes_corrected().corrections(), "correction");
    case v1::Event::kRoundsFixed: {
      const v1::RoundsFixed& fixed = event.rounds_fixed();
      return absl::StrCat("rounds from ", fixed.first_round(), " on fixed by ", fixed.strategy(),
                          " with ", Count(fixed.probes_size(), "date"),
                          fixed.dropped_probe_ids().empty()
                              ? ""
                              : ", which dropped " + Count(fixed.dropped_probe_ids_size(), "date"));
    }
    case v1::Event::kItemsAdded:
      return "added " + DescribeContents(event.items_added());
    case v1::Event::kItemsUpdated:
      return DescribeItemChanges(event.items_updated());
    case v1::Event::kBuyerTypesUpdated:
    case v1::Event::kResourcesUpdated:
      return DescribeUpdate(event);
    case v1::Event::kBuyerArrived:
      return DescribeArrival(event.buyer_arrived());
    case v1::Event::kOfferMade:
      return DescribeOffer(event.offer_made());
    case v1::Event::kVisitEnded:
      return DescribeDeparture(event.visit_ended());
    case v1::Event::kOffersLapsed:
      return DescribeEntries(event.offers_lapsed().probe_ids(), "offer") + " lapsed";
    case v1::Event::kViewsAdded:
      return "more views: " + DescribeEntries(event.views_added().views(), "view");
    case v1::Event::kPairUnmatched:
      return "the match of " + DescribeEntry(event.pair_unmatched()) + " was undone";
    case v1::Event::kParticipantsErased:
      return Count(event.participants_erased().stand_ins_size(), "person", "people") + " erased";
    case v1::Event::kGuestAccessChanged: {
      const v1::GuestAccessChanged& change = event.guest_access_changed();
      return absl::StrCat("guests' links: ", Word(change.access().stage()), ", until ",
                          Describe(change.access().expire_time()),
                          change.participants().empty()
                              ? ""
                              : "; " + Count(change.participants_size(), "link") + " revoked");
    }
    case v1::Event::CHANGE_NOT_SET:
      break;
  }
  return "a change that needs a newer matchprobe to describe";
}

}  // namespace

std::string DescribeEvent(const v1::Event& event) {
  const v1::Actor& actor = event.actor();
  const std::string& name = actor.token().empty() ? actor.certificate() : actor.token();
  return absl::StrCat(
      absl::Dec(event.revision(), absl::kSpacePad5), "  ", Describe(event.time()), "  ",
      Printable((name.empty() ? "" : "[" + name + "] ") + DescribeChange(event) +
                (event.new_matches().empty()
                     ? ""
                     : "; matched " + DescribeEntries(event.new_matches(), "pair"))),
      "\n");
}

}  // namespace matchprobe::cli
