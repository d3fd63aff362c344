#include "formats/tables/sheet.h"

#include <filesystem>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_join.h"
#include "client/cli/disk.h"
#include "client/cli/html/printed_sheet.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/roster.h"
#include "client/cli/round_view.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kCsv =
    Option("--csv", "OUT", "Write the CSV to this file, not to standard output");
constexpr Parameter kHtml = Option("--html", "OUT", "Write a page to print");
constexpr Parameter kDelimiter =
    Option("--delimiter", "comma|semicolon|tab", "Between the CSV's fields. Default: comma");

using Row = std::vector<std::string>;

// What `report --file` takes for it. Empty while there is none.
std::string OutcomeCell(v1::Outcome outcome) {
  return outcome == v1::OUTCOME_PENDING ? "" : Word(outcome);
}

std::string SitsOut(const v1::SitOut& sit_out) {
  return absl::StrCat("sits out: ", Describe(sit_out.reason()));
}

std::vector<Row> PairRows(const RoundView& view, const Roster& roster) {
  const std::string round = std::to_string(view.round.number());
  std::vector<Row> rows = {
      {"round", "table", "probe", "a", "name_a", "b", "name_b", "outcome", "absent", "note"}};
  for (const v1::Probe& probe : view.probes) {
    const std::string& a = probe.participants(0);
    const std::string& b = probe.participants(1);
    rows.push_back({round, std::to_string(rows.size()), probe.id(), a, roster[a].display_name(), b,
                    roster[b].display_name(), OutcomeCell(probe.outcome()),
                    probe.absent_size() > 1 ? "both" : absl::StrJoin(probe.absent(), ""), ""});
  }
  for (const v1::SitOut& sit_out : view.sit_outs) {
    const std::string& id = sit_out.participant_id();
    rows.push_back(
        {round, "", "", id, roster[id].display_name(), "", "", "", "", SitsOut(sit_out)});
  }
  return rows;
}

std::vector<Row> TransplantRows(const RoundView& view, const Roster& roster) {
  const std::string round = std::to_string(view.round.number());
  std::vector<Row> rows = {
      {"round", "probe", "shape", "donor", "recipient", "name", "outcome", "note"}};
  for (const v1::Probe& probe : view.probes) {
    for (const v1::Transplant& transplant : probe.exchange().transplants()) {
      const bool is_asked = transplant.needs_crossmatch();
      rows.push_back({round, probe.id(), Word(probe.exchange().shape()), transplant.donor(),
                      transplant.recipient(), roster[transplant.recipient()].display_name(),
                      is_asked ? OutcomeCell(transplant.outcome()) : "",
                      is_asked ? "" : "passed before"});
    }
  }
  for (const v1::SitOut& sit_out : view.sit_outs) {
    const std::string& id = sit_out.participant_id();
    rows.push_back({round, "", "", "", id, roster[id].display_name(), "", SitsOut(sit_out)});
  }
  return rows;
}

std::vector<Row> ItemRows(const RoundView& view) {
  std::vector<Row> rows = {
      {"round", "table", "probe", "item", "members", "choices", "outcome", "absent"}};
  for (const v1::Probe& probe : view.probes) {
    const v1::Attempt& attempt = probe.attempt();
    // A row has room for one who was absent.
    const std::string outcome = probe.absent_size() > 1 ? "" : OutcomeCell(probe.outcome());
    rows.push_back({std::to_string(probe.round()), std::to_string(rows.size()), probe.id(),
                    attempt.item(), absl::StrJoin(probe.participants(), ", "),
                    absl::StrJoin(attempt.possible_outcomes(), " / "),
                    attempt.item_outcome().empty() ? outcome : attempt.item_outcome(),
                    probe.absent_size() == 1 ? probe.absent(0) : ""});
  }
  return rows;
}

// A sheet that has been filled in may be the only record of its outcomes.
absl::Status CheckHasNoNews(const Session& session, const v1::Pool& pool, const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored) ||
                               std::filesystem::is_empty(path, ignored)) {
    return absl::OkStatus();
  }
  v1::ListProbesRequest request;
  request.set_parent(pool.name());
  ASSIGN_OR_RETURN(const auto issued, session.client().ListProbes(request));
  formats::FileReader files(Disk(), {});
  const auto reports = pool.settings().has_packing() ? files.ItemOutcomes(path, issued.probes())
                                                     : files.Outcomes(path);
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
  ASSIGN_OR_RETURN(const v1::Pool pool, session.GetPool(session.pool_name()));
  ASSIGN_OR_RETURN(const RoundView view, LoadNamedRound(session, pool));
  ASSIGN_OR_RETURN(const Roster roster, Roster::Of(session, pool));
  const std::string csv =
      formats::WriteSheet(pool.settings().has_exchange()  ? TransplantRows(view, roster)
                          : pool.settings().has_packing() ? ItemRows(view)
                                                          : PairRows(view, roster),
                          ",;\t"[delimiter.value_or(0)]);
  std::string done;
  if (const std::optional<std::string> path = arguments.Find(kCsv)) {
    RETURN_IF_ERROR(CheckHasNoNews(session, pool, *path));
    RETURN_IF_ERROR(WriteFile(*path, csv));
    done += "Fill in the outcomes, and then: matchprobe report " + ShellWord(pool.id()) +
            " --file " + ShellWord(*path) + "\n";
  }
  if (const std::optional<std::string> path = arguments.Find(kHtml)) {
    RETURN_IF_ERROR(WritePage(*path, html::PrintedSheet(pool, view, roster)));
    done += "To print the round, open " + Printable(*path) + " in a browser.\n";
  }
  return session.Print([&] { return JsonObject().Set("round", view.round).Set("csv", csv); },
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
