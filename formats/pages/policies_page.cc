#include "formats/pages/policies_page.h"

#include "absl/strings/str_format.h"
#include "formats/pages/charts.h"
#include "formats/pages/page.h"
#include "formats/words/printable.h"
#include "formats/words/words.h"

namespace matchprobe::formats::html {

namespace {

using Breakdown = const List<v1::Service>& (v1::ProgrammeResult::*)() const;

std::string Tenths(double value) { return absl::StrFormat("%.1f", value); }

std::string Overview(const v1::Simulation& simulation) {
  std::string rows;
  for (const v1::StrategyResult& result : simulation.results()) {
    const v1::Service& all = result.programme().all();
    rows += Row({Name(result.strategy()),
                 Tenths(result.mean_matches()) + " ± " + Tenths(result.matches_standard_error()),
                 Tenths(result.mean_crossmatches()), Percent(all.share_served()),
                 Tenths(all.mean_wait())});
  }
  return TableOf({"Policy", "Transplants", "Crossmatches", "Served", "Mean wait"}, rows) +
         Note("Means of " + Count(simulation.trials(), "trial") +
              ", with one standard error. In each trial, all policies meet the same people and the "
              "same crossmatch results. A wait is counted in periods, from arrival to transplant, "
              "for those who got one.");
}

// All policies meet the same people, so they have the same groups.
std::string Section(const v1::Simulation& simulation, const char* title, Breakdown breakdown) {
  std::vector<std::string> labels;
  for (const v1::Service& service : (simulation.results(0).programme().*breakdown)())
    labels.push_back(service.label());
  if (labels.empty()) return "";
  std::vector<Shares> series;
  std::string rows;
  for (const v1::StrategyResult& result : simulation.results()) {
    series.push_back({result.strategy()});
    std::vector<std::string> cells = {Name(result.strategy())};
    for (const v1::Service& service : (result.programme().*breakdown)()) {
      series.back().values.push_back(service.share_served());
      cells.push_back(absl::StrCat(Percent(service.share_served()), " <small>of ",
                                   Tenths(service.recipients()), ", wait ",
                                   Tenths(service.mean_wait()), "</small>"));
    }
    rows += Row(cells);
  }
  const std::string chart = ShareChart(title, labels, series);
  labels.insert(labels.begin(), "Policy");
  return absl::StrCat("<h2>", title, "</h2>\n", chart, TableOf(labels, rows));
}

}  // namespace

std::string PoliciesPage(const std::string& title, const v1::PoolReport& report) {
  const v1::Simulation& simulation = report.simulation();
  return Page(title, absl::StrCat(Note(DescribeSize(report.pool().progress()) + " at the start. " +
                                       Describe(simulation.timeline()) + "."),
                                  Overview(simulation), "<h2>Transplants so far, by period</h2>\n",
                                  PeriodChart(simulation),
                                  Section(simulation, "The share served, by cPRA",
                                          &v1::ProgrammeResult::by_cpra),
                                  Section(simulation, "The share served, by blood group",
                                          &v1::ProgrammeResult::by_blood_group)));
}

}  // namespace matchprobe::formats::html
