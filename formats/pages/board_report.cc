#include "formats/pages/board_report.h"

#include "formats/pages/charts.h"
#include "formats/pages/page.h"
#include "formats/tables/sheet.h"
#include "formats/words/printable.h"
#include "formats/words/words.h"

namespace matchprobe::formats {

namespace {

using Rows = std::vector<std::vector<std::string>>;

std::string CpraOf(const v1::ProgrammeEntry& entry) {
  return entry.has_cpra() ? Rounded(100 * entry.cpra()) + "%" : "";
}

std::string WaitOf(const v1::ProgrammeEntry& entry) {
  return entry.has_days_waited() ? std::to_string(entry.days_waited()) : "";
}

std::string Section(const char* title, const Rows& rows) {
  std::string body;
  for (size_t i = 1; i < rows.size(); ++i) {
    std::vector<std::string> cells;
    for (const std::string& cell : rows[i]) cells.push_back(html::Name(cell));
    body += html::Row(cells);
  }
  return absl::StrCat("<h2>", title, "</h2>\n",
                      body.empty() ? html::Note("None.") : html::TableOf(rows.front(), body));
}

// `last` heads the column that has the days waited or the note.
Rows EntryRows(const v1::ProgrammeReport& report, v1::Happening what, const char* last) {
  Rows rows = {{"Date", "Probe", "Donor", "Recipient", "cPRA", "Blood", last}};
  for (const v1::ProgrammeEntry& entry : report.entries()) {
    if (entry.what() != what) continue;
    rows.push_back({entry.date(), entry.probe_id(), entry.donor(),
                    entry.recipient_name().empty()
                        ? entry.recipient()
                        : entry.recipient_name() + " (" + entry.recipient() + ")",
                    CpraOf(entry), Describe(entry.blood_group()), WaitOf(entry) + entry.note()});
  }
  for (size_t column = rows.front().size(); column-- > 0;) {
    if (std::any_of(rows.begin() + 1, rows.end(),
                    [&](const auto& row) { return !row[column].empty(); }))
      continue;
    for (auto& row : rows) row.erase(row.begin() + static_cast<ptrdiff_t>(column));
  }
  return rows;
}

std::string Calibration(const v1::ProgrammeReport& report) {
  List<v1::CalibrationBand> bands;
  for (const v1::CrossmatchRate& rate : report.crossmatch_rates()) {
    if (rate.count() == 0) continue;
    v1::CalibrationBand& band = *bands.Add();
    band.set_count(rate.count());
    band.set_predicted(rate.predicted());
    band.set_observed(rate.observed());
  }
  return Section("Crossmatches that passed, predicted and observed", RateRows(report)) +
         html::Note(
             "A fitted chance lies between the pool's table and what was observed, and nearer to "
             "that the more tests there were. The pool keeps its table until you adopt this one.") +
         (bands.empty() ? "" : html::CalibrationChart(bands, "Passes"));
}

}  // namespace

Rows TallyRows(const v1::ProgrammeReport& report) {
  Rows rows = {{"Recipients", "Arrived", "Left", "Offers", "Failed tests", "Call-offs",
                "Transplants", "Median days waited", "Still waiting"}};
  const auto add = [&](const std::string& label, const v1::Tally& tally) {
    std::vector<std::string>& row = rows.emplace_back(1, label);
    for (const int count : {tally.arrivals(), tally.departures(), tally.offers(), tally.failures(),
                            tally.call_offs(), tally.transplants()})
      row.push_back(std::to_string(count));
    row.push_back(tally.has_median_days_waited() ? absl::StrCat(tally.median_days_waited()) : "");
    row.push_back(std::to_string(tally.waiting()));
  };
  add("All", report.total());
  for (const v1::Tally& tally : report.by_cpra()) add("cPRA " + tally.label(), tally);
  for (const v1::Tally& tally : report.by_blood_group()) add("Blood group " + tally.label(), tally);
  return rows;
}

Rows RateRows(const v1::ProgrammeReport& report) {
  Rows rows = {{"cPRA", "Crossmatches", "Predicted", "Observed", "Fitted"}};
  for (int i = 0; i < report.crossmatch_rates_size(); ++i) {
    const v1::CrossmatchRate& rate = report.crossmatch_rates(i);
    rows.push_back({rate.label(), std::to_string(rate.count()),
                    rate.has_predicted() ? Percent(rate.predicted()) : "",
                    rate.has_observed() ? Percent(rate.observed()) : "",
                    i < report.fitted_cpra_table_size()
                        ? Percent(report.fitted_cpra_table(i).probability())
                        : ""});
  }
  return rows;
}

std::string BoardCsv(const v1::ProgrammeReport& report, char delimiter) {
  Rows rows = {{"date", "event", "probe", "donor", "recipient", "name", "cpra", "blood",
                "days_waited", "note"}};
  for (const v1::ProgrammeEntry& entry : report.entries()) {
    rows.push_back({entry.date(), Word(entry.what()), entry.probe_id(), entry.donor(),
                    entry.recipient(), entry.recipient_name(), CpraOf(entry),
                    Describe(entry.blood_group()), WaitOf(entry), entry.note()});
  }
  return WriteSheet(rows, delimiter);
}

std::string html::BoardPage(const v1::ProgrammeReport& report) {
  const v1::Tally& total = report.total();
  return Page(
      absl::StrCat(report.pool().id(), ": ",
                   report.first_date().empty() ? "up" : report.first_date(), " to ",
                   report.last_date()),
      absl::StrCat(
          Note(report.pool().settings().exchange().confirm()
                   ? "A transplant counts on the date of its surgery."
                   : "This pool records no surgery, so a transplant counts once its exchange has "
                     "passed its crossmatches."),
          "<div class=\"figures\">", Figure(std::to_string(total.transplants()), "transplants"),
          Figure(std::to_string(total.offers()), "offers"),
          Figure(std::to_string(total.arrivals()), "arrived"),
          Figure(std::to_string(total.departures()), "left without one"),
          Figure(std::to_string(total.waiting()), "still waiting"), "</div>\n",
          Section("By cPRA and blood group", TallyRows(report)), Calibration(report),
          Section("Transplants", EntryRows(report, v1::HAPPENING_TRANSPLANT, "Days waited")),
          Section("Gifts to the waiting list",
                  EntryRows(report, v1::HAPPENING_WAITING_LIST_GIFT, "Note")),
          Section("Call-offs", EntryRows(report, v1::HAPPENING_CALL_OFF, "Reason")),
          Section("Failed crossmatches", EntryRows(report, v1::HAPPENING_FAILURE, "Note")),
          Section("Left without a transplant",
                  EntryRows(report, v1::HAPPENING_DEPARTURE, "Days waited"))));
}

}  // namespace matchprobe::formats
