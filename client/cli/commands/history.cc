#include "absl/strings/str_join.h"
#include "absl/time/time.h"
#include "client/cli/describe.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAfter = Option("--after", "REVISION", "Start after this revision");

std::string DescribeContents(const v1::Contents& contents) {
  return Count(contents.pairing().participants_size(), "participant") + " and " +
         Count(contents.pairing().pairs_size(), "pair");
}

std::string DescribeReport(const v1::OutcomeReport& report) {
  return absl::StrCat("probe ", report.probe_id(), " ", Word(report.outcome()),
                      report.absent().empty() ? "" : " of ",
                      absl::StrJoin(report.absent(), " and "));
}

std::string DescribeReports(const List<v1::OutcomeReport>& reports) {
  constexpr int kMostListed = 6;
  if (reports.size() > kMostListed) return Count(reports.size(), "outcome") + " reported";
  return absl::StrJoin(reports, ", ", [](std::string* text, const v1::OutcomeReport& report) {
    *text += DescribeReport(report);
  });
}

std::string DescribeChange(const v1::Event& event) {
  switch (event.change_case()) {
    case v1::Event::kPoolCreated:
      return "created with " + DescribeContents(event.pool_created().contents());
    case v1::Event::kSettingsChanged:
      return "settings changed to " + Describe(event.settings_changed());
    case v1::Event::kParticipantsAdded:
      return DescribeContents(event.participants_added()) + " added";
    case v1::Event::kParticipantsUpdated:
      return Count(event.participants_updated().participants_size(), "participant") + " updated";
    case v1::Event::kParticipantPaused:
      return event.participant_paused() + " paused";
    case v1::Event::kParticipantResumed:
      return event.participant_resumed() + " resumed";
    case v1::Event::kParticipantWithdrew: {
      const std::string& probe = event.participant_withdrew().cancelled_probe_id();
      return event.participant_withdrew().participant_id() + " withdrew" +
             (probe.empty() ? "" : ", which cancelled probe " + probe);
    }
    case v1::Event::kPairsAdded:
      return Count(event.pairs_added().pairs_size(), "pair") + " added";
    case v1::Event::kPairsUpdated:
      return Count(event.pairs_updated().pairs_size(), "pair") + " updated";
    case v1::Event::kPairsBlocked:
      return Count(event.pairs_blocked().pairs_size(), "pair") + " blocked";
    case v1::Event::kPairsUnblocked:
      return Count(event.pairs_unblocked().pairs_size(), "pair") + " unblocked";
    case v1::Event::kRoundStarted: {
      const v1::RoundStarted& round = event.round_started();
      return absl::StrCat("round ", round.number(), " started by ",
                          round.strategy().empty() ? "the operator" : round.strategy(), " with ",
                          Count(round.probes_size(), "probe"));
    }
    case v1::Event::kProbeAdded:
      return "probe " + event.probe_added().id() + " added by the operator";
    case v1::Event::kOutcomesReported:
      return DescribeReports(event.outcomes_reported().reports());
    case v1::Event::kOutcomeCorrected:
      return DescribeReport(event.outcome_corrected().before()) + " corrected to " +
             DescribeReport(event.outcome_corrected().after());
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
