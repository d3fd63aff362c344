#include "formats/pages/report_page.h"

#include "formats/pages/charts.h"
#include "formats/pages/evening_page.h"
#include "formats/pages/page.h"
#include "formats/pages/policies_page.h"
#include "formats/pages/round_drawing.h"
#include "formats/words/words.h"

namespace matchprobe::formats::html {
namespace {

std::string Facts(const v1::Pool& pool) {
  const v1::Progress& progress = pool.progress();
  std::string text = "<p class=\"note\">" + DescribeSize(progress) + ": " +
                     Text(Describe(pool.settings())) + "</p>\n";
  if (progress.probe_count() == 0) return text;
  const PoolKind& kind = KindOf(progress);
  const auto figure = [](const auto& value, const std::string& label) {
    return Figure(absl::StrCat(value), label);
  };
  return text + "<div class=\"figures\">" + figure(progress.match_count(), kind.matches) +
         figure(Rounded(progress.matched_weight()), "weight won") +
         (kind.has_rounds ? figure(progress.round_count(), "rounds") : "") +
         figure(progress.probe_count(), absl::StrCat(kind.probe, "s")) +
         figure(progress.pending_count(), "pending") + "</div>\n";
}

std::string Charts(const v1::Pool& pool, const v1::Simulation& simulation, bool is_from_creation,
                   const std::vector<double>& won) {
  std::string text = absl::StrCat(
      "<div class=\"charts\"><section><h2>The strategies against the bound</h2>\n",
      StrategyChart(simulation, is_from_creation ? std::optional(pool.progress().matched_weight())
                                                 : std::nullopt),
      "<p class=\"note\">The weight to be won ",
      is_from_creation ? "in the pool as it was created" : "from here on", ": means of ",
      Count(simulation.trials(), "simulated trial"),
      ", with two standard errors. No strategy can expect more than the bound, though luck may "
      "bring more.</p></section>\n");
  if (KindOf(pool.settings()).has_rounds) {
    text += "<section><h2>Progress by round</h2>\n" +
            ProgressChart(simulation, is_from_creation ? 0 : pool.progress().round_count(), won) +
            "</section>";
  }
  return text + "</div>\n";
}

std::string RoundSection(const v1::PoolReport& report) {
  const v1::RoundSheet& sheet = report.sheet();
  const Roster roster(sheet.participants());
  const PoolKind& kind = KindOf(report.pool().settings());
  if (sheet.has_round()) {
    return absl::StrCat("<h2>Round ", sheet.round().number(), "</h2>\n",
                        DrawRound(sheet.probes(), roster),
                        SitOutList(sheet.sit_outs(), roster, kind));
  }
  const v1::Plan& plan = report.plan();
  return absl::StrCat("<h2>", kind.has_rounds ? "The next round" : "The next buyer's first offer",
                      ", by ", Text(plan.strategy()), "</h2>\n",
                      plan.probes().empty() ? "<p>" + Describe(plan.empty_reason(), kind) + "</p>\n"
                                            : DrawRound(plan.probes(), roster),
                      SitOutList(plan.sit_outs(), roster, kind));
}

}  // namespace

std::string ReportPage(const std::string& title, const v1::PoolReport& report) {
  if (report.pool().settings().has_dating()) return EveningPage(title, report);
  if (report.simulation().has_timeline()) return PoliciesPage(title, report);
  const std::vector<double> won(report.weight_by_round().begin(), report.weight_by_round().end());
  return Page(title, Facts(report.pool()) +
                         Charts(report.pool(), report.simulation(), report.from_creation(), won) +
                         RoundSection(report));
}

}  // namespace matchprobe::formats::html
