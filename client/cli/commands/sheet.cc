
#include <filesystem>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_join.h"
#include "client/cli/disk.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kCsv =
    Option("--csv", "OUT", "Write the CSV to this file, not to standard output");
constexpr Parameter kHtml = Option("--html", "OUT", "Write a page to print");
constexpr Parameter kDelimiter =
    Option("--delimiter", "comma|semicolon|tab", "Between the CSV's fields. Default: comma");

// A sheet that has been filled in may be the only record of its outcomes.
absl::Status CheckAllReported(const Session& session, const v1::Pool& pool,
                              const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored) ||
                               std::filesystem::is_empty(path, ignored)) {
    return absl::OkStatus();
  }
  v1::ListProbesRequest request;
  request.set_parent(pool.name());
  ASSIGN_OR_RETURN(const auto issued, session.client().ListProbes(request));
  formats::FileReader files(Disk(), {});
  const auto reports = files.OutcomesOf(path, pool.settings(), issued.probes());
  if (!reports.ok()) {
    return Error(reason::kInvalidValue, path,
                 " is there, and is no sound sheet; remove it, or choose another name");
  }
  absl::flat_hash_set<std::pair<std::string, std::string>>
      known;  // A probe, and perhaps a recipient.
  for (const v1::Probe& probe : issued.probes()) {
    if (probe.outcome() != v1::OUTCOME_PENDING) known.emplace(probe.id(), "");
    for (const v1::Transplant& transplant : probe.exchange().transplants()) {
      if (transplant.outcome() != v1::OUTCOME_PENDING)
        known.emplace(probe.id(), transplant.recipient());
    }
  }
  for (const v1::OutcomeReport& report : *reports) {
    if (known.contains({report.probe_id(), report.arc().recipient()})) continue;
    return Error(reason::kInvalidValue, path,
                 " may have outcomes that are not reported yet; report the file, or remove it");
  }
  return absl::OkStatus();
}

absl::Status Sheet(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const std::optional<int> delimiter, arguments.Choice(kDelimiter));
  v1::GetRoundSheetRequest request;
  request.set_with_csv(true);
  request.set_delimiter(std::string(1, ",;\t"[delimiter.value_or(0)]));
  request.set_with_html(arguments.Has(kHtml));
  ASSIGN_OR_RETURN(const auto reply, session.GetSheet(request));
  const v1::Pool& pool = reply.sheet().pool();
  const std::string csv = absl::StrJoin(reply.csv(), "");
  std::string done;
  if (const std::optional<std::string> path = arguments.Find(kCsv)) {
    RETURN_IF_ERROR(CheckAllReported(session, pool, *path));
    RETURN_IF_ERROR(WriteFile(*path, csv));
    done += "Fill in the outcomes, and then: matchprobe report " + ShellWord(pool.id()) +
            " --file " + ShellWord(*path) + "\n";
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
