#include "absl/strings/str_join.h"
#include "absl/time/time.h"
#include "client/cli/describe.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAfter = Option("--after", "REVISION", "Start after this revision");

std::string DescribeEntry(const v1::OutcomeReport& report) {
  const v1::ArcKey& arc = report.arc();
  return absl::StrCat("probe ", report.probe_id(),
                      report.has_arc() ? " (" + arc.donor() + " to " + arc.recipient() + ") " : " ",
                      Word(report.outcome()), report.absent().empty() ? "" : " of ",
                      absl::StrJoin(report.absent(), " and "));
}

std::string DescribeEntry(const v1::ParticipantEntry& entry) {
  return entry.id() +
         (entry.has_patience() ? absl::StrCat(" with patience ", entry.patience()) : "");
}

std::string DescribeEntry(const v1::PairKey& key) { return key.a() + " and " + key.b(); }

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
  add(contents.exchange().recipients(), "recipient");
  add(contents.exchange().donors(), "donor");
  add(contents.exchange().arcs(), "arc");
  return parts.empty() ? "nothing" : absl::StrJoin(parts, "; ");
}

std::string DescribeCancelled(const std::string& probe_id) {
  return probe_id.empty() ? "" : ", which cancelled probe " + probe_id;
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
    case v1::Event::kParticipantWithdrew:
      return event.participant_withdrew().participant_id() + " withdrew" +
             DescribeCancelled(event.participant_withdrew().cancelled_probe_id());
    case v1::Event::kRecipientsUpdated:
      return "updated " + DescribeEntries(event.recipients_updated().recipients(), "recipient");
    case v1::Event::kDonorUpdated:
      return "donor " + event.donor_updated().donor_id() + " is " +
             Word(event.donor_updated().availability()) +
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
                          Count(round.probes_size(), "probe"));
    }
    case v1::Event::kProbeAdded:
      return "probe " + event.probe_added().id() + " added by the operator";
    case v1::Event::kOutcomesReported:
      return "reported " + DescribeEntries(event.outcomes_reported().reports(), "outcome");
    case v1::Event::kOutcomeCorrected:
      return DescribeEntry(event.outcome_corrected().before()) + " corrected to " +
             DescribeEntry(event.outcome_corrected().after());
    case v1::Event::CHANGE_NOT_SET:
      break;
  }
  return "a change that needs a newer matchprobe to describe";
}

std::string DescribeEvent(const v1::Event& event) {
  const std::string time = absl::FormatTime(
      "%Y-%m-%d %H:%M:%SZ", absl::FromUnixSeconds(event.time().seconds()), absl::UTCTimeZone());
  return absl::StrCat(absl::Dec(event.revision(), absl::kSpacePad5), "  ", time, "  ",
                      Printable(DescribeChange(event)), "\n");
}

absl::Status Stream(Session& session, bool stop_at_end,
                    const std::function<bool(const v1::Event&)>& on_event) {
  ASSIGN_OR_RETURN(const std::optional<uint64_t> after, session.arguments().Unsigned(kAfter));
  v1::WatchPoolRequest request;
  request.set_name(session.pool_name());
  request.set_after_revision(static_cast<int64_t>(after.value_or(0)));
  request.set_stop_at_end(stop_at_end);
  return session.client().WatchPool(request, on_event);
}

absl::Status History(Session& session) {
  List<v1::Event> events;
  RETURN_IF_ERROR(Stream(session, /*stop_at_end=*/true, [&](const v1::Event& event) {
    *events.Add() = event;
    return true;
  }));
  return session.Print([&] { return JsonObject().SetList("events", events); },
                       [&] {
                         std::string text;
                         for (const v1::Event& event : events) text += DescribeEvent(event);
                         return text;
                       });
}

absl::Status Watch(Session& session) {
  absl::Status printed;
  RETURN_IF_ERROR(Stream(session, /*stop_at_end=*/false, [&](const v1::Event& event) {
    printed = session.Print(event, [&] { return DescribeEvent(event); });
    return printed.ok();
  }));
  return printed;
}

}  // namespace

Command HistoryCommand() {
  return {"history",
          "Show every change that a pool has had",
          "pool history evening --after 10",
          {&kPool, &kAfter},
          History};
}

Command WatchCommand() {
  return {"watch",
          "Show a pool's history, then each change as it comes; with --json, one on a line",
          "pool watch evening",
          {&kPool, &kAfter},
          Watch};
}

}  // namespace matchprobe::cli
