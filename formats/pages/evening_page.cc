#include "formats/pages/evening_page.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "formats/pages/charts.h"
#include "formats/pages/page.h"
#include "formats/pages/round_drawing.h"
#include "formats/words/printable.h"
#include "formats/words/words.h"

namespace matchprobe::formats::html {

namespace {

std::string Figures(const v1::Progress& progress) {
  const v1::DatingProgress& own = progress.dating();
  if (own.date_count() == 0) return "";
  const auto figure = [](int value, const char* label) {
    return Figure(std::to_string(value), label);
  };
  return "<div class=\"figures\">" + figure(progress.match_count(), "matches") +
         figure(own.matched_guest_count(), "guests with a match") +
         figure(progress.round_count(), "rounds") + figure(own.date_count(), "dates") +
         figure(own.awaited_answer_count(), "answers to come") + "</div>\n";
}

std::string Matches(const v1::PoolReport& report, const Roster& roster) {
  if (report.matches().empty()) return "";
  std::string rows;
  for (const v1::Probe& date : report.matches()) {
    rows += Row({Name(roster.NameOf(date.participants(0))),
                 Name(roster.NameOf(date.participants(1))), std::to_string(date.round())});
  }
  std::vector<std::string> without;
  for (const v1::Participant& who : report.sheet().participants()) {
    if (who.guest().date_count() > 0 && who.guest().match_count() == 0)
      without.push_back(Name(roster.NameOf(who.id())));
  }
  return "<h2>Matches</h2>\n" + TableOf({"Guest", "With", "Round"}, rows) +
         (without.empty() ? "" : Note("Without a match: " + absl::StrJoin(without, ", ") + "."));
}

std::string ForecastRows(const v1::Simulation& simulation) {
  const auto tenths = [](double value) { return absl::StrFormat("%.1f", value); };
  std::string rows;
  for (const v1::StrategyResult& result : simulation.results()) {
    rows +=
        Row({Text(result.strategy()), tenths(result.mean_probes()), tenths(result.mean_matches()),
             tenths(result.mean_matched_participants()), Percent(result.share_of_bound(), 0)});
  }
  return rows;
}

std::string Forecast(const v1::PoolReport& report) {
  const v1::Simulation& simulation = report.simulation();
  return absl::StrCat(
      "<h2>",
      report.from_creation() ? "What could be expected before the evening"
                             : "What to expect from here on",
      "</h2>\n",
      TableOf({"Seating", "Dates", "Matches", "Guests with a match", "Share of the best possible"},
              ForecastRows(simulation)),
      Note("These are means of " + Count(simulation.trials(), "simulated evening") +
           ". A rotation is the usual way: one side moves on by a seat. The best possible is what "
           "could be expected if "
           "it were known beforehand how choosy and how well liked each guest is."));
}

std::string Predictions(const v1::Learning& learning) {
  if (learning.yes_bands().empty()) return "";
  return "<h2>How well the answers were predicted</h2>\n<div class=\"charts\">" +
         CalibrationChart(learning.yes_bands(), "Yeses") +
         (learning.match_bands().empty() ? ""
                                         : CalibrationChart(learning.match_bands(), "Matches")) +
         "</div>\n" +
         Note(
             "Each dot stands for the answers that were given about the same chance beforehand. "
             "With good predictions, the line through each dot reaches the dashed line.");
}

std::string Seating(const v1::PoolReport& report, const Roster& roster) {
  const bool is_planned = !report.sheet().has_round();
  const List<v1::Probe>& dates = is_planned ? report.plan().probes() : report.sheet().probes();
  std::string rows;
  for (v1::Probe date : dates) {
    roster.PutNamesIn(date);
    rows +=
        Row({std::to_string(date.table()), Name(date.participants(0)), Name(date.participants(1)),
             is_planned ? Percent(date.probability(), 0) : Text(DescribeOutcome(date))});
  }
  if (!is_planned) {
    return absl::StrCat("<h2>Round ", report.sheet().round().number(), "</h2>\n",
                        TableOf({"Table", "Guest", "With", "Result"}, rows),
                        SitOutList(report.sheet().sit_outs(), roster, kDatingKind));
  }
  return "<h2>The next round</h2>\n" +
         (dates.empty() ? Note(Describe(report.plan().empty_reason(), kDatingKind))
                        : TableOf({"Table", "Guest", "With", "Chance of a match"}, rows)) +
         SitOutList(report.plan().sit_outs(), roster, kDatingKind);
}

std::string AppPage(const std::string& title, const v1::PoolReport& report) {
  const v1::Progress& progress = report.pool().progress();
  std::string figures;
  for (const auto& [value, label] :
       {std::pair<int64_t, const char*>{progress.match_count(), "matches"},
        {progress.dating().matched_guest_count(), "users with a match"},
        {progress.round_count(), "rounds"},
        {progress.dating().app().view_count(), "views"},
        {progress.dating().answer_count(), "answers"},
        {progress.dating().app().lapsed_view_count(), "views that lapsed"}}) {
    figures += Figure(std::to_string(value), label);
  }
  return Page(title, absl::StrCat(Note(DescribeSize(progress) + "."), "<div class=\"figures\">",
                                  figures, "</div>\n<h2>",
                                  report.from_creation() ? "What could be expected at the start"
                                                         : "What to expect from here on",
                                  "</h2>\n",
                                  TableOf({"Strategy", "Views", "Matches", "Users with a match",
                                           "Share of the best possible"},
                                          ForecastRows(report.simulation())),
                                  Note("These are means of " +
                                       Count(report.simulation().trials(), "simulated run") +
                                       ", in which users are away as often as they have been. The "
                                       "best possible supposes that nobody is."),
                                  Predictions(report.learning())));
}

}  // namespace

std::string EveningPage(const std::string& title, const v1::PoolReport& report) {
  if (report.pool().settings().dating().has_views()) return AppPage(title, report);
  const Roster roster(report.sheet().participants());
  return Page(title, Note(DescribeSize(report.pool().progress()) +
                          ". This page is for the organiser, and not for guests.") +
                         Figures(report.pool().progress()) + Matches(report, roster) +
                         Forecast(report) + Predictions(report.learning()) +
                         Seating(report, roster));
}

}  // namespace matchprobe::formats::html
