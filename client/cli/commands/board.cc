#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "client/cli/output/output_file.h"
#include "client/cli/output/sheet_file.h"
#include "client/cli/output/terminal.h"
#include "client/cli/session.h"
#include "formats/pages/board_report.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kFrom = Option("--from", "DATE", "The first date to count, as in 2026-01-01");
constexpr Parameter kTo = Option("--to", "DATE", "The last date to count. Default: today");
constexpr Parameter kHtml = Option("--html", "OUT", "Write the report as a web page");
constexpr Parameter kCsv = Option("--csv", "OUT", "Write a CSV file with a row for each event");
constexpr Parameter kFitted = Option("--fitted-table", "OUT",
                                     "Write a table of pass rates by cPRA, fitted to your results. "
                                     "Adopt it with 'pool update --cpra-table'");

std::string Show(const std::vector<TextTable::Row>& rows) {
  TextTable::Row headings = rows.front();
  for (std::string& heading : headings) absl::AsciiStrToUpper(&heading);
  TextTable table(headings);
  for (size_t i = 1; i < rows.size(); ++i) table.Add(rows[i]);
  return table.ToString();
}

std::string FittedTable(const v1::ProgrammeReport& report) {
  std::string csv = "cpra,probability\n";
  for (const v1::CpraBand& band : report.fitted_cpra_table())
    absl::StrAppend(&csv, band.min_cpra(), ",", band.probability(), "\n");
  return csv;
}

absl::Status Report(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewRequest<v1::GetProgrammeReportRequest>();
  ASSIGN_OR_RETURN(*request.mutable_first_date(), arguments.Text(kFrom));
  ASSIGN_OR_RETURN(*request.mutable_last_date(), arguments.Text(kTo));
  ASSIGN_OR_RETURN(*request.mutable_delimiter(), ReadDelimiter(arguments));
  request.set_with_html(arguments.Has(kHtml));
  request.set_with_csv(arguments.Has(kCsv));
  ASSIGN_OR_RETURN(const auto reply, session.client().GetProgrammeReport(request));
  const v1::ProgrammeReport& report = reply.report();
  if (arguments.Has(kHtml))
    RETURN_IF_ERROR(WritePage(arguments.Get(kHtml), absl::StrJoin(reply.html(), "")));
  if (arguments.Has(kCsv))
    RETURN_IF_ERROR(WriteTable(arguments.Get(kCsv), absl::StrJoin(reply.csv(), "")));
  if (arguments.Has(kFitted))
    RETURN_IF_ERROR(WriteTable(arguments.Get(kFitted), FittedTable(report)));
  return session.Print(report, [&] {
    return Show(formats::TallyRows(report)) + "\n" + Show(formats::RateRows(report));
  });
}

}  // namespace

Command BoardCommand() {
  return {"report",
          "Report an exchange programme's transplants, failures and waits between two dates",
          "pool report spring --from 2026-01-01 --html board.html",
          {&kPool, &kFrom, &kTo, &kHtml, &kCsv, &kFitted, &kDelimiter},
          Report};
}

}  // namespace matchprobe::cli
