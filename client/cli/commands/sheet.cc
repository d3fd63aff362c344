

#include "absl/strings/str_join.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/output/sheet_file.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kCsv =
    Option("--csv", "OUT", "Write the CSV to this file, not to standard output");
constexpr Parameter kHtml = Option("--html", "OUT", "Write a web page to print");

absl::Status Sheet(Session& session) {
  const Arguments& arguments = session.arguments();

  v1::GetRoundSheetRequest request;
  request.set_with_csv(true);
  ASSIGN_OR_RETURN(*request.mutable_delimiter(), ReadDelimiter(arguments));
  request.set_with_html(arguments.Has(kHtml));
  ASSIGN_OR_RETURN(const auto reply, session.GetSheet(request));
  const v1::Pool& pool = reply.sheet().pool();
  const std::string csv = absl::StrJoin(reply.csv(), "");
  std::string done;
  if (const std::optional<std::string> path = arguments.Find(kCsv)) {
    ASSIGN_OR_RETURN(done, WriteSheetFile(session, pool, *path, csv));
  }
  if (const std::optional<std::string> path = arguments.Find(kHtml)) {
    RETURN_IF_ERROR(WritePage(*path, absl::StrJoin(reply.html(), "")));
    done += "To print the round, open " + Printable(*path) + " in a browser.\n";
  }
  return session.Print(
      [&] { return JsonObject().Set("round", reply.sheet().round()).Set("csv", csv); },
      [&] { return done.empty() ? csv : done; });
}

}  // namespace

Command SheetCommand() {
  return {"sheet",
          "Write a round as a sheet to fill in, or as a page to print",
          "round sheet evening --csv round.csv --html round.html",
          {&kPool, &kRoundNumber, &kCsv, &kHtml, &kDelimiter},
          Sheet};
}

}  // namespace matchprobe::cli
